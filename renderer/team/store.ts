import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { AnnotatorSummary } from '#shared/api/team';
import { CONSENSUS } from '#shared/study/tables';
import { call } from '../host/service';
import { useSessionStore } from '../stores/session';

/** Who works on the study, and the place in the Team view, which outlives a visit to the strip. */
export const useTeamStore = defineStore('team', () => {
  const session = useSessionStore();
  const listed = shallowRef<AnnotatorSummary[]>([]);
  const tab = ref('annotators');
  const picked = ref<[string, string]>(['', '']);
  /** The key of the disagreement in view. */
  const selected = ref<string | null>(null);
  const showSettled = ref(false);
  /** Shows the disagreements of this topic alone. */
  const topic = ref<string | null>(null);

  /** Whoever is at work is among them, also before their first label. */
  const annotators = computed(() =>
    listed.value.some(({ name }) => name === session.annotator)
      ? listed.value
      : [...listed.value, { name: session.annotator, marks: 0, classed: 0, reviewed: 0 }],
  );

  /** Those who have labelled something, the consensus layer last. */
  const raters = computed(() =>
    listed.value
      .filter(({ marks, classed, reviewed }) => marks + classed + reviewed > 0)
      .sort((a, b) => Number(a.name === CONSENSUS) - Number(b.name === CONSENSUS)),
  );

  const pair = computed(() => {
    const names = raters.value.map(({ name }) => name);
    const [a, b] = [...new Set([...picked.value.filter((name) => names.includes(name)), ...names])];
    return names.length < 2 ? null : { a, b };
  });

  /** Picking the other side's annotator swaps the two. */
  function pick(side: 'a' | 'b', name: string): void {
    if (!pair.value) return;
    const { a, b } = pair.value;
    picked.value = side === 'a' ? [name, name === b ? a : b] : [name === a ? b : a, name];
  }

  async function refresh(): Promise<void> {
    if (session.state?.study) listed.value = await call('team.annotators', null);
  }

  async function add(name: string): Promise<void> {
    await call('team.addAnnotator', { name });
    await refresh();
  }

  async function rename(from: string, to: string): Promise<void> {
    await call('team.renameAnnotator', { from, to });
    if (session.annotator === from) await session.prefer({ annotator: to });
    await refresh();
  }

  watch(
    () => session.state?.study?.path,
    () => {
      [listed.value, tab.value, selected.value] = [[], 'annotators', null];
      return refresh();
    },
    { immediate: true },
  );

  return { annotators, raters, tab, pair, selected, showSettled, topic, pick, refresh, add, rename };
});
