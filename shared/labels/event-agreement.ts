import type { Span } from '#shared/signal/recording';

/** Two events can be the same one only if they overlap by more than this. */
const LEAST_OVERLAP_S = 5;

export interface EventCounts {
  pairs: number;
  inA: number;
  inB: number;
}

/** Pairs the events of two sets one to one, largest overlap first. Gives `[index in a, index in b]`. */
export function pairEvents(a: readonly Span[], b: readonly Span[]): [number, number][] {
  const byStart = [a, b]
    .flatMap((events, side) => events.map(({ start, end }, index) => ({ start, end, side, index })))
    .sort((x, y) => x.start - y.start);

  const candidates: { overlap: number; i: number; j: number }[] = [];
  byStart.forEach((first, position) => {
    for (let k = position + 1; k < byStart.length && byStart[k].start < first.end; k++) {
      const second = byStart[k];
      const overlap = Math.min(first.end, second.end) - second.start;
      if (second.side === first.side || overlap <= LEAST_OVERLAP_S) continue;
      const [i, j] = first.side === 0 ? [first.index, second.index] : [second.index, first.index];
      candidates.push({ overlap, i, j });
    }
  });
  // The sort is stable, so equal overlaps are taken in order of time.
  candidates.sort((x, y) => y.overlap - x.overlap);

  const [pairedA, pairedB] = [new Set<number>(), new Set<number>()];
  const pairs: [number, number][] = [];
  for (const { i, j } of candidates) {
    if (pairedA.has(i) || pairedB.has(j)) continue;
    pairedA.add(i);
    pairedB.add(j);
    pairs.push([i, j]);
  }
  return pairs;
}

/** For events of one kind in one recording. */
export function countEvents(a: readonly Span[], b: readonly Span[]): EventCounts {
  return { pairs: pairEvents(a, b).length, inA: a.length, inB: b.length };
}

/** F = 2·pairs / (events in A + events in B), pooled over recordings; null where there is no event. */
export function pooledF(recordings: readonly EventCounts[]): number | null {
  const events = recordings.reduce((total, { inA, inB }) => total + inA + inB, 0);
  return events === 0 ? null : (2 * recordings.reduce((total, { pairs }) => total + pairs, 0)) / events;
}
