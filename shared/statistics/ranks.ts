import { quantileSorted } from 'd3-array';

export function sortedCopy(values: readonly number[]): Float64Array {
  return new Float64Array(values).sort();
}

/** For values among which none is missing, in a fraction of the time of d3's `median`. */
export function medianOf(values: readonly number[]): number | undefined {
  return quantileSorted(sortedCopy(values) as unknown as number[], 0.5);
}

/** How many of `sorted` lie below `value`. Equal ones count half. */
export function countBelow(sorted: Float64Array, value: number): number {
  // A binary search without branches, as none of them could be predicted.
  let below = 0;
  for (let left = sorted.length; left > 0; left >>= 1)
    below += ((left + 1) >> 1) & -Number(sorted[below + ((left - 1) >> 1)] < value);
  if (below === sorted.length || sorted[below] !== value) return below;
  let notAbove = 0;
  for (let left = sorted.length; left > 0; left >>= 1)
    notAbove += ((left + 1) >> 1) & -Number(sorted[notAbove + ((left - 1) >> 1)] <= value);
  return (below + notAbove) / 2;
}

/** Ranks from 1. Equal values share the mean of their ranks. */
export function midranks(values: readonly number[]): number[] {
  const sorted = sortedCopy(values);
  return values.map((value) => countBelow(sorted, value) + 0.5);
}
