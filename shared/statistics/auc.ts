import { bisectLeft, bisectRight, mean, variance } from 'd3-array';
import type { Scores } from './confusion';
import { twoSidedNormalP, Z_95, type Interval } from './distributions';

/** DeLong's placements: for each subject, the share of its pairs in which the case scores higher. Ties count half. */
function placements({ cases, controls }: Scores): Scores {
  const shareBelow = (scores: readonly number[], others: readonly number[]): number[] => {
    const sorted = Float64Array.from(others).sort();
    return scores.map(
      (score) => (bisectLeft(sorted, score) + bisectRight(sorted, score)) / 2 / sorted.length,
    );
  };
  return {
    cases: shareBelow(cases, controls),
    controls: shareBelow(controls, cases).map((share) => 1 - share),
  };
}

function meanAndVariance({ cases, controls }: Scores): { value: number; variance: number } {
  return {
    value: mean(cases) ?? NaN,
    variance: (variance(cases) ?? NaN) / cases.length + (variance(controls) ?? NaN) / controls.length,
  };
}

/** The area under the ROC curve with DeLong's variance, which needs two subjects in each group. */
export function aucOf(scores: Scores): { value: number; variance: number } {
  return meanAndVariance(placements(scores));
}

export function aucInterval({ value, variance }: { value: number; variance: number }): Interval {
  const half = Z_95 * Math.sqrt(variance);
  return { value, low: Math.max(0, value - half), high: Math.min(1, value + half) };
}

/** DeLong's test of two scores of the same subjects, in the same order: the AUC of `a` minus that of `b`. */
export function compareAucs(a: Scores, b: Scores): { difference: Interval; p: number | null } {
  const [first, second] = [placements(a), placements(b)];
  const { value, variance } = meanAndVariance({
    cases: first.cases.map((share, i) => share - second.cases[i]),
    controls: first.controls.map((share, i) => share - second.controls[i]),
  });
  const error = Math.sqrt(variance);
  const pWithoutSpread = value === 0 ? 1 : null;
  return {
    difference: { value, low: value - Z_95 * error, high: value + Z_95 * error },
    p: error > 1e-12 ? twoSidedNormalP(value / error) : pWithoutSpread,
  };
}
