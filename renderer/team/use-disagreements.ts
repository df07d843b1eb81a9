import { computed } from 'vue';
import { formatClock } from '#shared/format';
import type { Edit } from '#shared/study/edits';
import { spanOf } from '#shared/team/comparison';
import { adoptSide, withdrawVerdict, type Disagreement, type Verdict } from '#shared/team/consensus';
import { call } from '../host/service';
import { useStudyStore } from '../stores/study';
import { useTeamStore } from './store';
import { useLive } from './use-live';

export const keyOf = ({ comparison }: Disagreement): string =>
  JSON.stringify(comparison.sides.map((side) => side?.id));

export function placeOf({ comparison }: Disagreement): string {
  const span = spanOf(comparison);
  return span ? formatClock(span.startS) : 'whole';
}

function topicOf({ comparison: { about, sides } }: Disagreement): string {
  return about === 'event' ? ((sides[0] ?? sides[1])?.kind ?? '') : `FIGO class of a ${about}`;
}

/** The pair's disagreements, the one in view, and the ways to settle it. */
export function useDisagreements(pair: () => { a: string; b: string }) {
  const study = useStudyStore();
  const team = useTeamStore();
  let ownEdits = 0;
  // A verdict changes nothing else, so it is put in place without comparing the whole study again.
  const { answer, busy } = useLive(
    pair,
    (input) => call('team.compare', input),
    () => ownEdits > 0,
  );

  const every = computed(() => answer.value?.disagreements ?? []);
  const topics = computed(() => [...new Set(every.value.map(topicOf))].sort());
  const topic = computed({
    get: () => topics.value.find((each) => each === team.topic) ?? null,
    set: (wanted) => (team.topic = wanted),
  });
  const all = computed(() =>
    every.value.filter((each) => topic.value === null || topicOf(each) === topic.value),
  );
  const shown = computed(() =>
    all.value.filter((each) => team.showSettled || !each.verdict || keyOf(each) === team.selected),
  );
  const index = computed(() =>
    Math.max(
      0,
      shown.value.findIndex((each) => keyOf(each) === team.selected),
    ),
  );
  const current = computed(() => shown.value.at(index.value));

  function step(by: number): void {
    const next = shown.value.at(Math.max(0, Math.min(index.value + by, shown.value.length - 1)));
    if (next) team.selected = keyOf(next);
  }

  async function settle(disagreement: Disagreement, description: string, edits: Edit[]): Promise<void> {
    ownEdits++;
    await study.edit(description, edits).finally(() => ownEdits--);
    const made = edits.find(({ action }) => action === 'put');
    const verdict = made ? ({ table: made.table, row: made.row } as Verdict) : null;
    const disagreements = every.value.map((each) =>
      keyOf(each) === keyOf(disagreement) ? { ...each, verdict } : each,
    );
    if (answer.value) answer.value = { ...answer.value, disagreements };
  }

  /** Moves on at once, so that a quick second key is for the next one. */
  async function adopt(side: 0 | 1): Promise<void> {
    const disagreement = current.value;
    if (!disagreement) return;
    step(1);
    const name = side === 0 ? pair().a : pair().b;
    await settle(
      disagreement,
      `Adopt the label of ${name} in ${disagreement.comparison.recording}`,
      adoptSide(disagreement, side),
    );
  }

  async function reopen(): Promise<void> {
    if (current.value)
      await settle(current.value, 'Withdraw a consensus label', withdrawVerdict(current.value));
  }

  return { answer, busy, topics, topic, all, shown, index, current, step, adopt, reopen };
}
