import { peakOf, runsOf, type Run } from '#shared/numeric/series';

export interface Deflection extends Run {
  peak: number;
}

export interface DeflectionShape {
  /** A deflection is a run of heights above this. */
  edge: number;
  /** It is two deflections where it sinks by `valleyDepth` and below `valleyShare` of the lower summit. */
  valleyDepth: number;
  valleyShare: number;
  /** Its tails below this share of its height are cut off. */
  tailShare: number;
}

/** Cuts a run at every valley that parts two summits, in one sweep. */
function split(heights: Float64Array, run: Run, { valleyDepth, valleyShare }: DeflectionShape): Run[] {
  const parts: Run[] = [];
  let from = run.from;
  let summit = run.from;
  let valley = run.from;
  for (let i = run.from + 1; i < run.to; i++) {
    const lower = Math.min(heights[summit], heights[i]);
    if (lower - heights[valley] > valleyDepth && heights[valley] < valleyShare * lower) {
      parts.push({ from, to: valley });
      from = valley;
      summit = valley = i;
    } else if (heights[i] > heights[summit]) summit = valley = i;
    else if (heights[i] < heights[valley]) valley = i;
  }
  return [...parts, { from, to: run.to }];
}

/** The separate deflections of a curve, in order. NaN belongs to none. */
export function deflectionsOf(heights: Float64Array, shape: DeflectionShape): Deflection[] {
  return runsOf(heights.length, (i) => heights[i] > shape.edge)
    .flatMap((run) => split(heights, run, shape))
    .map(({ from, to }) => {
      const peak = peakOf(heights, { from, to });
      while (heights[from] < shape.tailShare * heights[peak]) from++;
      while (heights[to - 1] < shape.tailShare * heights[peak]) to--;
      return { from, to, peak };
    });
}
