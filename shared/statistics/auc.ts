import { mean, sum, variance } from 'd3-array';
import type { Scores } from './confusion';
import { twoSidedNormalP, Z_95, type Interval } from './distributions';
import { countBelow, sortedCopy } from './ranks';

/** DeLong's placements: for each subject, the share of its pairs in which the case scores higher. Ties count half. */
function placements({ cases, controls, sets }: Scores): Scores {
  const shareBelow = (scores: readonly number[], others: readonly number[]): number[] => {
    const sorted = sortedCopy(others);
    return scores.map((score) => countBelow(sorted, score) / sorted.length);
  };
  return {
    cases: shareBelow(cases, controls),
    controls: shareBelow(controls, cases).map((share) => 1 - share),
    sets,
  };
}

export interface Estimate {
  value: number;
  variance: number;
}

/** Obuchowski (Biometrics 53, 1997): DeLong's variance, with each set's placements summed first. */
function varianceOverSets(placed: Scores, sets: NonNullable<Scores['sets']>, value: number): number {
  const [cases, controls] = (['cases', 'controls'] as const).map((group) => {
    const sums = new Map<number, number>();
    placed[group].forEach((share, i) => {
      const set = sets[group][i];
      sums.set(set, (sums.get(set) ?? 0) + (share - value) / placed[group].length);
    });
    return sums;
  });
  const unbiased = (count: number): number => count / (count - 1);
  const squares = (sums: Map<number, number>): number =>
    unbiased(sums.size) * sum(sums.values(), (x) => x * x);
  const products = sum(cases, ([set, x]) => x * (controls.get(set) ?? 0));
  const setCount = new Set([...cases.keys(), ...controls.keys()]).size;
  return Math.max(0, squares(cases) + squares(controls) + 2 * unbiased(setCount) * products);
}

function meanAndVariance(placed: Scores): Estimate {
  const { cases, controls, sets } = placed;
  const value = mean(cases) ?? NaN;
  if (sets) return { value, variance: varianceOverSets(placed, sets, value) };
  return {
    value,
    variance: (variance(cases) ?? NaN) / cases.length + (variance(controls) ?? NaN) / controls.length,
  };
}

/** The area under the ROC curve with DeLong's variance, which needs two subjects in each group. */
export function aucOf(scores: Scores): Estimate {
  return meanAndVariance(placements(scores));
}

/** The area alone, for searches. It sorts only the cases, which are usually few. */
export function areaOf({ cases, controls }: Scores): number {
  const sorted = sortedCopy(cases);
  let below = 0;
  for (let i = 0; i < controls.length; i++) below += countBelow(sorted, controls[i]);
  return 1 - below / (cases.length * controls.length);
}

/** Of the repeats of a cross-validation, which score the same subjects: averaging them adds no precision. */
export function meanEstimate(estimates: readonly Estimate[]): Estimate {
  return {
    value: sum(estimates, ({ value }) => value) / estimates.length,
    variance: sum(estimates, ({ variance }) => variance) / estimates.length,
  };
}

export function aucInterval({ value, variance }: Estimate): Interval {
  const half = Z_95 * Math.sqrt(variance);
  return { value, low: Math.max(0, value - half), high: Math.min(1, value + half) };
}

/** For two scores of the same subjects, in the same order: the AUC of `a` minus that of `b`. */
export function aucDifference(a: Scores, b: Scores): Estimate {
  const [first, second] = [placements(a), placements(b)];
  return meanAndVariance({
    cases: first.cases.map((share, i) => share - second.cases[i]),
    controls: first.controls.map((share, i) => share - second.controls[i]),
    sets: a.sets,
  });
}

export interface Difference {
  difference: Interval;
  p: number | null;
}

/** DeLong's test. */
export function testDifference({ value, variance }: Estimate): Difference {
  const error = Math.sqrt(variance);
  const pWithoutSpread = value === 0 ? 1 : null;
  return {
    difference: { value, low: value - Z_95 * error, high: value + Z_95 * error },
    p: error > 1e-12 ? twoSidedNormalP(value / error) : pWithoutSpread,
  };
}
