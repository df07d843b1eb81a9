import { computed, ref, shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { onServiceEvent } from '../host/service';

/** The answer of `load`, asked for again whenever the study or `input` changes. Null until it is in for this input. */
export function useLive<Input, Answer>(
  input: () => Input | null,
  load: (input: Input) => Promise<Answer>,
  paused: () => boolean = () => false,
): { answer: ShallowRef<Answer | null>; busy: Ref<boolean> } {
  const answer = shallowRef<Answer | null>(null);
  const busy = ref(false);
  let latest = 0;

  async function refresh(): Promise<void> {
    const [wanted, turn] = [input(), ++latest];
    busy.value = true;
    try {
      const loaded = wanted === null ? null : await load(wanted);
      if (turn === latest) answer.value = loaded;
    } finally {
      if (turn === latest) busy.value = false;
    }
  }

  watch(
    computed(() => JSON.stringify(input())),
    () => {
      answer.value = null;
      return refresh();
    },
    { immediate: true },
  );
  onServiceEvent('rows', () => void (paused() || refresh()));
  return { answer, busy };
}
