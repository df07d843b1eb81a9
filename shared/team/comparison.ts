import { group } from 'd3-array';
import type { Mark } from '#shared/labels/kinds';
import { isEvent, isWhole, pairedOrAlone, type ClassLabel, type Labels } from './labels';

/** What two annotators say of one thing; null for the one who says nothing. */
export type Comparison = { recording: string } & (
  | { about: 'recording' | 'stretch'; sides: [ClassLabel | null, ClassLabel | null] }
  | { about: 'event'; sides: [Mark | null, Mark | null] }
);

const byRecording = <Label extends { recording: string }>(labels: Label[]) =>
  group(labels, ({ recording }) => recording);

/** Null for a whole recording. */
export function spanOf({ sides: [a, b] }: Comparison): { startS: number; endS: number } | null {
  const startS = Math.min(a?.startS ?? Infinity, b?.startS ?? Infinity);
  return startS === Infinity ? null : { startS, endS: Math.max(a?.endS ?? startS, b?.endS ?? startS) };
}

/** An event's type counts only where both gave one. */
export function isAgreed({ about, sides }: Comparison): boolean {
  if (about !== 'event') return sides[0]?.figo === sides[1]?.figo;
  const [a, b] = sides;
  return a !== null && b !== null && (a.type === b.type || a.type === null || b.type === null);
}

/**
 * Lays two annotators' labels side by side, by recording and time. Silence is an opinion only where someone has
 * looked: in a recording that they marked as reviewed, or in which they labelled something of the sort.
 */
export function compareLabels(a: Labels, b: Labels, recordings: readonly string[]): Comparison[] {
  const [first, second] = [a, b].map(({ marks, classes, reviews, rejections }) => ({
    events: byRecording(marks.filter(isEvent)),
    wholes: byRecording(classes.filter(isWhole)),
    stretches: byRecording(classes.filter((label) => !isWhole(label))),
    reviewed: new Set(reviews.map(({ recording }) => recording)),
    rejected: new Set(rejections.map(({ recording }) => recording)),
  }));
  const both = (test: (side: typeof first) => boolean): boolean => test(first) && test(second);

  return recordings.flatMap((recording) => {
    const found: Comparison[] = [];
    const [x, y] = [first, second].map(({ wholes }) => wholes.get(recording)?.at(0));
    if (x && y) found.push({ recording, about: 'recording', sides: [x, y] });

    if (both(({ stretches, reviewed }) => stretches.has(recording) || reviewed.has(recording))) {
      const [ours, theirs] = [first, second].map(({ stretches }) => stretches.get(recording) ?? []);
      for (const sides of pairedOrAlone(ours, theirs)) found.push({ recording, about: 'stretch', sides });
    }
    if (
      both(({ events, reviewed, rejected }) => [events, reviewed, rejected].some((set) => set.has(recording)))
    ) {
      const [ours, theirs] = [first, second].map(({ events }) =>
        group(events.get(recording) ?? [], ({ kind }) => kind),
      );
      for (const kind of new Set([...ours.keys(), ...theirs.keys()]))
        for (const sides of pairedOrAlone(ours.get(kind) ?? [], theirs.get(kind) ?? []))
          found.push({ recording, about: 'event', sides });
    }
    const startOf = (comparison: Comparison): number => spanOf(comparison)?.startS ?? -Number.MAX_VALUE;
    return found.sort((p, q) => startOf(p) - startOf(q));
  });
}
