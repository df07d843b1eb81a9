import { greatest, group } from 'd3-array';
import { describeMark, type Mark } from '#shared/labels/kinds';
import { put, remove, type Edit } from '#shared/study/edits';
import { CONSENSUS, wholeRecordingClassId, type Row } from '#shared/study/tables';
import { isAgreed, spanOf, type Comparison } from './comparison';
import { isWhole, pairedOrAlone, type ClassLabel, type Labels } from './labels';

/** A rejection of this kind records that a stretch is to have no class. */
const STRETCH_KIND = 'FIGO stretch';

/** What the consensus layer says of a comparison. A rejection says that there is nothing there. */
export type Verdict =
  | { table: 'marks'; row: Mark }
  | { table: 'classes'; row: ClassLabel }
  | { table: 'rejections'; row: Row<'rejections'> };

export interface Disagreement {
  comparison: Comparison;
  verdict: Verdict | null;
}

/** An adopted label names its source, which ties it to its comparison however short it is. */
const idAfter = (source: { id: string } | null): string => `consensus:${source?.id.slice(0, 900)}`;
const adoptedId = ({ sides }: Comparison): string => idAfter(sides[0] ?? sides[1]);

const kindOf = (comparison: Comparison): string =>
  comparison.about === 'event' ? ((comparison.sides[0] ?? comparison.sides[1])?.kind ?? '') : STRETCH_KIND;

const topicOf = (recording: string, kind: string | null): string => `${recording}\0${kind ?? ''}`;

/** The consensus layer's word on each comparison, whether it was adopted or drawn on the strip. */
export function verdictsOn(comparisons: readonly Comparison[], consensus: Labels): (Verdict | null)[] {
  const verdicts: (Verdict & { topic: string })[] = [
    ...consensus.marks.map((row) => ({
      table: 'marks' as const,
      row,
      topic: topicOf(row.recording, row.kind),
    })),
    ...consensus.rejections.map((row) => ({
      table: 'rejections' as const,
      row,
      topic: topicOf(row.recording, row.kind),
    })),
    ...consensus.classes.map((row) => ({
      table: 'classes' as const,
      row,
      topic: topicOf(row.recording, isWhole(row) ? null : STRETCH_KIND),
    })),
  ];
  const verdictsByTopic = group(verdicts, ({ topic }) => topic);
  const topics = group(comparisons, (each) =>
    topicOf(each.recording, each.about === 'recording' ? null : kindOf(each)),
  );

  const found = new Map<Comparison, Verdict>();
  for (const [topic, asked] of topics) {
    if (!verdictsByTopic.has(topic)) continue;
    const unused = new Map(
      verdictsByTopic.get(topic)?.map(({ topic: _, ...verdict }) => [verdict.row.id, verdict]),
    );
    for (const comparison of asked) {
      const ids = comparison.about === 'recording' ? [...unused.keys()] : comparison.sides.map(idAfter);
      const verdict = ids.flatMap((id) => unused.get(id) ?? []).at(0);
      if (verdict && unused.delete(verdict.row.id)) found.set(comparison, verdict);
    }
    type Timed = { startS: number | null; endS: number | null; comparison?: Comparison; verdict?: Verdict };
    const open = asked
      .filter((each) => !found.has(each))
      .map((comparison): Timed => ({ startS: null, endS: null, ...spanOf(comparison), comparison }));
    const drawn = [...unused.values()].map((verdict): Timed => ({
      startS: verdict.row.startS,
      endS: verdict.row.endS,
      verdict,
    }));
    for (const [a, b] of pairedOrAlone(open, drawn))
      if (a?.comparison && b?.verdict) found.set(a.comparison, b.verdict);
  }
  return comparisons.map((comparison) => found.get(comparison) ?? null);
}

export function describeLabel(label: Mark | ClassLabel | Row<'rejections'> | null): string {
  if (label && 'figo' in label) return [label.figo, ...label.reasons].join(', ');
  return label && 'flags' in label ? describeMark(label) : 'nothing';
}

function asConsensus(comparison: Comparison, label: Mark | ClassLabel): Edit {
  const id =
    comparison.about === 'recording'
      ? wholeRecordingClassId(label.recording, CONSENSUS)
      : adoptedId(comparison);
  const own = { id, annotator: CONSENSUS };
  // The original already leaves its stretch out of analyses, and must stay the one switch for that.
  return 'figo' in label
    ? put('classes', { ...label, ...own })
    : put('marks', { ...label, ...own, excluded: false });
}

export function withdrawVerdict({ verdict }: Disagreement): Edit[] {
  return verdict ? [remove(verdict.table, verdict.row)] : [];
}

/** Makes one side's word the consensus, in place of any earlier one. */
export function adoptSide(disagreement: Disagreement, side: 0 | 1): Edit[] {
  const { comparison } = disagreement;
  const [label, span] = [comparison.sides[side], spanOf(comparison)];
  const edits = withdrawVerdict(disagreement);
  if (label) return [...edits, asConsensus(comparison, label)];
  const rejection = {
    id: adoptedId(comparison),
    recording: comparison.recording,
    annotator: CONSENSUS,
    kind: kindOf(comparison),
  };
  return span ? [...edits, put('rejections', { ...rejection, ...span })] : edits;
}

const shared = (a: string[], b: string[]): string[] => a.filter((item) => b.includes(item));
const middle = (a: number | null, b: number | null): number | null =>
  a === null || b === null ? null : (a + b) / 2;

/** Their mean edges, with the flags or reasons that both gave. */
function commonLabel({ about, sides }: Comparison): Mark | ClassLabel | null {
  if (about === 'event') {
    const [a, b] = sides;
    const edges = a && b && { startS: (a.startS + b.startS) / 2, endS: (a.endS + b.endS) / 2 };
    return a && b && { ...a, ...edges, type: a.type ?? b.type, flags: shared(a.flags, b.flags), text: '' };
  }
  const [a, b] = sides;
  return (
    a &&
    b && {
      ...a,
      startS: middle(a.startS, b.startS),
      endS: middle(a.endS, b.endS),
      reasons: shared(a.reasons, b.reasons),
    }
  );
}

/** Adopts all that both agree on and the consensus has not yet decided. */
export function adoptAgreed(
  comparisons: readonly Comparison[],
  verdicts: readonly (Verdict | null)[],
): Edit[] {
  return comparisons.flatMap((comparison, index) => {
    const label = !verdicts[index] && isAgreed(comparison) ? commonLabel(comparison) : null;
    return label ? [asConsensus(comparison, label)] : [];
  });
}

/** For each recording without a consensus class, the class that more than half of the annotators gave. */
export function adoptMajority(common: ClassLabel[][], consensus: ClassLabel[]): Edit[] {
  const decided = new Set(consensus.filter(isWhole).map(({ recording }) => recording));
  return common.flatMap((labels) => {
    const most = greatest(group(labels, ({ figo }) => figo).values(), (same) => same.length) ?? [];
    if (2 * most.length <= labels.length || decided.has(most[0].recording)) return [];
    const reasons = most.map((label) => label.reasons).reduce(shared);
    const id = wholeRecordingClassId(most[0].recording, CONSENSUS);
    return [put('classes', { ...most[0], id, annotator: CONSENSUS, reasons })];
  });
}
