import type { Remote } from 'comlink';
import { ref, shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { messageOf } from '#shared/errors';
import type { AnalysisInput } from '#shared/signal/clean';
import { useRecordingStore } from '../stores/recording';
import type { Computations } from './compute.worker';
import type { Lane } from './lanes';

export interface Computation<Result> {
  /** The last result stays while the next is computed, so that plots do not flicker. */
  result: ShallowRef<Result | null>;
  busy: Ref<boolean>;
  failure: Ref<string | null>;
}

/** Runs `compute` on the open recording whenever that or `key` changes, and cancels the run that it supersedes. */
export function useComputation<Result>(
  lane: Lane,
  key: () => string | null,
  compute: (remote: Remote<Computations>, input: AnalysisInput) => Promise<Result>,
): Computation<Result> {
  const recording = useRecordingStore();
  const state: Computation<Result> = { result: shallowRef(null), busy: ref(false), failure: ref(null) };

  watch(
    [() => recording.input, key],
    async ([input, wanted], [previous], onCleanup) => {
      if (wanted === null || input?.recording !== previous?.recording) state.result.value = null;
      state.busy.value = input !== null && wanted !== null;
      state.failure.value = null;
      if (!input || wanted === null) return;
      const superseded = new AbortController();
      onCleanup(() => superseded.abort());
      try {
        state.result.value = await lane.run((remote) => compute(remote, input), superseded.signal);
      } catch (error) {
        state.result.value = null;
        state.failure.value = messageOf(error);
      }
      state.busy.value = false;
    },
    { immediate: true },
  );
  return state;
}
