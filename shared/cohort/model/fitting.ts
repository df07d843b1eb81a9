// Penalised logistic regression on a table of values, in which NaN is missing.
import { deviation, leastIndex, mean, quantileSorted, range, sort } from 'd3-array';
import * as z from 'zod';
import { seededRandom } from '#shared/numeric/random';
import { areaOf } from '#shared/statistics/auc';
import { stratifiedSplits } from '#shared/statistics/folds';
import { fitLogistic, logLoss, type Design, type Penalty } from '#shared/statistics/logistic';
import { sortedCopy } from '#shared/statistics/ranks';

/** The training subjects. */
export interface Training {
  /** One for each input. */
  columns: readonly Float64Array[];
  isCase: readonly boolean[];
  sets: readonly (number | null)[];
}

/** How a model is learnt: which inputs it keeps, and how hard their weights are shrunk. */
export type Procedure = (training: Training) => { kept: number[]; penalty: Penalty };

/** Values beyond these quantiles of the training subjects are clipped, so that no artefact steers the fit. */
const CLIPPED_SHARE = 0.025;

export const scalingSchema = z.object({
  low: z.number(),
  high: z.number(),
  /** Stands in for a missing value. */
  median: z.number(),
  mean: z.number(),
  sd: z.number().positive(),
});
type Scaling = z.infer<typeof scalingSchema>;

export function scalingOf(column: Float64Array): Scaling {
  const known: number[] = [];
  for (let i = 0; i < column.length; i++) if (!Number.isNaN(column[i])) known.push(column[i]);
  const sorted = sortedCopy(known);
  const [low, median, high] = [CLIPPED_SHARE, 0.5, 1 - CLIPPED_SHARE].map(
    (q) => quantileSorted(sorted as unknown as number[], q) ?? 0,
  );
  const clipped: number[] = [];
  for (let i = 0; i < sorted.length; i++) clipped.push(Math.min(high, Math.max(low, sorted[i])));
  const sd = high > low ? deviation(clipped) : undefined;
  return { low, high, median, mean: mean(clipped) ?? 0, sd: sd || 1 };
}

export function standardised(value: number, { low, high, median, mean, sd }: Scaling): number {
  return (Math.min(high, Math.max(low, Number.isNaN(value) ? median : value)) - mean) / sd;
}

function valuesAt(column: Float64Array, subjects: readonly number[]): Float64Array {
  const values = new Float64Array(subjects.length);
  for (let i = 0; i < values.length; i++) values[i] = column[subjects[i]];
  return values;
}

function knownAt(column: Float64Array, subjects: readonly number[]): number[] {
  const values: number[] = [];
  for (let i = 0; i < subjects.length; i++)
    if (!Number.isNaN(column[subjects[i]])) values.push(column[subjects[i]]);
  return values;
}

function standardisedColumn(column: Float64Array, scaling: Scaling): Float64Array {
  const values = new Float64Array(column.length);
  for (let i = 0; i < values.length; i++) values[i] = standardised(column[i], scaling);
  return values;
}

export function designOf(
  columns: readonly Float64Array[],
  scalings: readonly Scaling[],
  count: number,
): Design {
  return [
    new Float64Array(count).fill(1),
    ...columns.map((column, j) => standardisedColumn(column, scalings[j])),
  ];
}

const INNER_FOLDS = 5;
/** Ridge, and an elastic net that drops features. Each path runs from strong to weak, and warm starts follow it. */
const PENALTIES: Penalty[] = [
  ...[1, 0.3, 0.1, 0.03, 0.01].map((lambda) => ({ lambda, alpha: 0 })),
  ...[0.1, 0.05, 0.025, 0.012, 0.006].map((lambda) => ({ lambda, alpha: 0.5 })),
];

/** Every input, under the penalty with the least held-out log loss. Scaling and imputation are refitted in these folds too. */
export function tunedPenalty(seed: number): Procedure {
  return ({ columns, isCase, sets }) => {
    const losses = PENALTIES.map(() => 0);
    for (const split of stratifiedSplits(isCase, INNER_FOLDS, seededRandom(seed), sets)) {
      const scalings = columns.map((column) => scalingOf(valuesAt(column, split.training)));
      const [training, heldOut] = [split.training, split.heldOut].map((indices) => ({
        design: designOf(
          columns.map((column) => valuesAt(column, indices)),
          scalings,
          indices.length,
        ),
        isCase: indices.map((i) => isCase[i]),
      }));
      let weights: Float64Array | undefined;
      PENALTIES.forEach((penalty, index) => {
        weights = fitLogistic(training.design, training.isCase, penalty, weights);
        losses[index] += logLoss(heldOut.design, heldOut.isCase, weights);
      });
    }
    return { kept: range(columns.length), penalty: PENALTIES[leastIndex(losses) ?? 0] };
  };
}

/** These were set before the procedure was first run on real outcomes. Changing one for its AUC would undo that. */
export const SELECTION = {
  /** A candidate must be known for this share of the subjects, or being missing would carry the signal loss in. */
  leastKnown: 0.8,
  /** One that correlates more with an input already taken adds little. */
  mostCorrelation: 0.7,
  /** Subjects of the smaller group for each input (Vittinghoff and McCulloch, Am J Epidemiol 165, 2007). */
  subjectsPerInput: 5,
  mostInputs: 10,
  /** Of the normal prior on each weight, in log odds per standard deviation. Inputs picked for their AUC need shrinking. */
  priorSd: 0.25,
};

/** Takes candidates in the order of their own AUC's distance from 0.5, passing over near repeats; then a ridge. */
export const bestUnrelated: Procedure = ({ columns, isCase }) => {
  const count = isCase.length;
  const [ofCases, ofControls] = [true, false].map((wanted) =>
    range(count).filter((i) => isCase[i] === wanted),
  );
  const merits = columns.map((column) => {
    const scores = { cases: knownAt(column, ofCases), controls: knownAt(column, ofControls) };
    const isKnown = scores.cases.length + scores.controls.length >= SELECTION.leastKnown * count;
    return isKnown ? Math.abs(areaOf(scores) - 0.5) : NaN;
  });
  const most = Math.min(
    SELECTION.mostInputs,
    Math.floor(Math.min(ofCases.length, ofControls.length) / SELECTION.subjectsPerInput),
  );
  const taken = new Map<number, Float64Array>();
  for (const j of sort(
    range(columns.length).filter((each) => merits[each] > 0),
    (each) => -merits[each],
  )) {
    if (taken.size >= most) break;
    const unit = unitVector(columns[j]);
    const repeats = (other: Float64Array): boolean =>
      Math.abs(unit.reduce((total, value, i) => total + value * other[i], 0)) > SELECTION.mostCorrelation;
    if (!Number.isNaN(unit[0]) && ![...taken.values()].some(repeats)) taken.set(j, unit);
  }
  return { kept: [...taken.keys()], penalty: { lambda: 1 / (count * SELECTION.priorSd ** 2), alpha: 0 } };
};

/** Centred and of length 1, so that a product is a correlation. NaN where the column is constant. */
function unitVector(column: Float64Array): Float64Array {
  const values = standardisedColumn(column, scalingOf(column));
  const [centre = 0, sd = 0] = [mean(values), deviation(values)];
  return values.map((value) => (value - centre) / (sd * Math.sqrt(values.length - 1)));
}
