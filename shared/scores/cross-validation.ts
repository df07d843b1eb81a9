import { deviation, mean, range, sum } from 'd3-array';
import * as z from 'zod';
import { seededRandom } from '#shared/numeric/random';
import { isMissing, type Missing } from '#shared/reasons/reason';
import { areaOf, aucInterval, aucOf, meanEstimate } from '#shared/statistics/auc';
import type { Confusion } from '#shared/statistics/confusion';
import type { Interval } from '#shared/statistics/distributions';
import { stratifiedSplits, type Split } from '#shared/statistics/folds';
import { setting } from '#shared/study/settings';
import type { AnalysedSubject } from './analysed-subject';
import { foldUnits } from './fold-units';
import type { Example, Rule } from './rule';
import { byGroup, examplesOf, FEWEST_PER_GROUP, isFlagged, thresholdOn, tooFew } from './scoring';

type Limits = [least: number, most: number];

export const PLAN_LIMITS: Record<'folds' | 'repeats' | 'seed', Limits> = {
  folds: [2, 20],
  repeats: [1, 100],
  seed: [0, 2 ** 31 - 1],
};

const within = ([least, most]: Limits): z.ZodNumber => z.number().int().min(least).max(most);
export const planSchema = z.object({
  folds: within(PLAN_LIMITS.folds),
  repeats: within(PLAN_LIMITS.repeats),
  seed: within(PLAN_LIMITS.seed),
});
export type Plan = z.infer<typeof planSchema>;

export const CROSS_VALIDATION = setting<Plan>('cohort.crossValidation', planSchema, {
  folds: 5,
  repeats: 10,
  seed: 1,
});

export interface CrossValidated {
  /** Each repeat's held-out scores give one AUC and one DeLong variance; this rests on their means. Not flipped. */
  auc: Interval;
  /** Over the single folds, as Leonarduzzi et al. report it. */
  foldAuc: { mean: number; sd: number };
  /** The mean over the repeats, so counts need not be whole. */
  confusion: Confusion;
  /** For each subject, the mean of its held-out scores; null where it took no part. */
  scores: (number | null)[];
  /** For each subject, whether it was flagged in most repeats. */
  flagged: (boolean | null)[];
  /** For each repeat and subject, the held-out score and the fold, from 0. Empty unless the rule learns from outcomes. */
  runs: (number | null)[][];
  folds: (number | null)[][];
  /** What was fitted in each fold of each repeat. */
  fits: unknown[];
}

let lastSplits: { key: string; splits: Split[][] } | undefined;

/** For each repeat. One rule after another mostly scores the same subjects. */
function splitsOf(isCase: boolean[], sets: number[], plan: Plan): Split[][] {
  const key = JSON.stringify([isCase, sets, plan]);
  if (lastSplits?.key !== key) {
    const random = seededRandom(plan.seed);
    lastSplits = {
      key,
      splits: range(plan.repeats).map(() => stratifiedSplits(isCase, plan.folds, random, sets)),
    };
  }
  return lastSplits.splits;
}

/** Fits the rule and its threshold on the training subjects, and scores the held-out ones. */
function validateFold(rule: Rule, examples: readonly Example<unknown>[], { training, heldOut }: Split) {
  const fitted = rule.fit(training.map((i) => examples[i]));
  if (isMissing(fitted)) return fitted;
  const subjectAt = (i: number): AnalysedSubject => examples[i].subject;
  const scoreAt = (i: number): number => rule.score(examples[i].input, fitted).value;
  const { threshold, direction } = thresholdOn(rule, training.map(subjectAt), () => training.map(scoreAt));
  const scores = heldOut.map(scoreAt);
  return { fitted, threshold, direction, scores, auc: areaOf(byGroup(heldOut.map(subjectAt), scores)) };
}

/** Repeated stratified cross-validation by subject. A matched set stays in one fold, and so do one woman's recordings. Neither the fit nor the threshold sees a held-out subject. */
export function crossValidate(
  rule: Rule,
  subjects: readonly AnalysedSubject[],
  { folds, repeats, seed }: Plan,
  afterFold: () => void = () => {},
): CrossValidated | Missing {
  const examples = examplesOf(rule, subjects).filter(({ subject }) => subject.group);
  const members = examples.map(({ subject }) => subject);
  const isCase = members.map(({ group }) => group === 'case');
  const cases = isCase.filter(Boolean).length;
  const fewest = Math.max(folds, FEWEST_PER_GROUP + 1, rule.fewest ?? 0);
  const sets = foldUnits(members);
  const shortage = tooFew(new Set(sets.filter((_, i) => isCase[i])).size, members.length - cases, fewest);
  if (shortage) return { missing: shortage };

  const splits = splitsOf(isCase, sets, { folds, repeats, seed });
  const heldOutScores = range(repeats).map(() => new Array<number>(members.length));
  const timesFlagged = members.map(() => 0);
  const [fits, foldAucs] = [[] as unknown[], [] as number[]];
  const heldOutIn = range(repeats).map(() => new Array<number>(members.length));
  for (const [repeat, scores] of heldOutScores.entries()) {
    for (const [fold, split] of splits[repeat].entries()) {
      const found = validateFold(rule, examples, split);
      if (isMissing(found)) return found;
      split.heldOut.forEach((i, place) => {
        scores[i] = found.scores[place];
        heldOutIn[repeat][i] = fold;
        if (isFlagged(found, scores[i], found.threshold)) timesFlagged[i]++;
      });
      fits.push(found.fitted);
      foldAucs.push(found.auc);
      afterFold();
    }
  }

  const aucs = heldOutScores.map((scores) => aucOf(byGroup(members, scores)));
  const flags = byGroup(members, timesFlagged);
  const [tp, fp] = [sum(flags.cases) / repeats, sum(flags.controls) / repeats];
  const places = new Map(members.map((subject, i) => [subject, i]));
  const forSubjects = <Value>(valueAt: (i: number) => Value): (Value | null)[] =>
    subjects.map((subject) => {
      const place = places.get(subject);
      return place === undefined ? null : valueAt(place);
    });
  const perRepeat = (all: number[][]): (number | null)[][] =>
    rule.learnsOutcome ? all.map((own) => forSubjects((i) => own[i])) : [];

  return {
    auc: aucInterval(meanEstimate(aucs)),
    foldAuc: { mean: mean(foldAucs) ?? NaN, sd: deviation(foldAucs) ?? NaN },
    confusion: { tp, fn: cases - tp, fp, tn: members.length - cases - fp },
    scores: forSubjects((i) => sum(heldOutScores, (scores) => scores[i]) / repeats),
    flagged: forSubjects((i) => timesFlagged[i] > repeats / 2),
    runs: perRepeat(heldOutScores),
    folds: perRepeat(heldOutIn),
    fits,
  };
}
