import { groups, mean, sum } from 'd3-array';
import { inWords } from '#shared/reasons/in-words';
import { NOT_FITTED } from '#shared/reasons/of-scores';
import { generalised, isMissing, type Missing, type Reason } from '#shared/reasons/reason';
import { nearestWindow } from '#shared/signal/windows';
import { aucInterval, aucOf } from '#shared/statistics/auc';
import { confusionAt, performanceOf, wilson, type Performance } from '#shared/statistics/confusion';
import { spearman } from '#shared/statistics/correlation';
import type { Interval } from '#shared/statistics/distributions';
import { locationP } from '#shared/statistics/group-tests';
import { medianOf } from '#shared/statistics/ranks';
import { pointAtFpr, rocCurve } from '#shared/statistics/roc';
import { lostShare, windowsOf, type AnalysedSubject } from './analysed-subject';
import type { CrossValidated } from './cross-validation';
import { methodOfRule, type Rule, type Score } from './rule';
import { aucOfRuns, compareRuns, only, type Runs } from './runs';
import { byGroup, valueOf, type ScoredRule } from './scoring';
import { methodLagS } from './timing';

export const FALSE_POSITIVE_RATES = [0.05, 0.1, 0.15, 0.2];

export interface Loss {
  reason: string;
  cases: string[];
  controls: string[];
}

/** What one rule achieves. Every figure is null where `scored.problem` says why. */
export interface Outcome {
  /** A two-sided rule has the direction that was fitted. */
  rule: Rule;
  scored: ScoredRule;
  /** Null while it is being computed, and for a rule from another study. */
  validated: CrossValidated | null;
  /** Why cross-validation gave nothing. */
  notValidated: Reason | null;
  /** One for each subject. */
  values: (number | null)[];
  /** Null for a rule that learns from outcomes and has not been cross-validated. */
  runs: Runs | null;
  /** Of `runs`, and not flipped. This is the figure to report. */
  fairAuc: Interval | null;
  cases: number;
  controls: number;
  /** The cases and controls that have no score. */
  losses: Loss[]; /** The subjects whose score rests on a value that signal loss makes unreliable, and the AUC without them. */
  unreliable: { cases: number; controls: number; aucWithout: Interval | null } | null;
  /** The median minutes by which its method stops before the end. */
  lagMin: Record<'cases' | 'controls' | 'all', number | null>;

  /** Spearman's, with the share of the recording that was lost. */
  lossCorrelation: number | null;
  /** Of `values`, and not flipped: under 0.5 means lower in cases. */
  auc: Interval | null;
  /** The rank-sum test, within the matched sets if there are any. A score that was fitted to the outcomes has none, as it would not be valid. */
  p: number | null;
  pHolm: number | null;
  performance: Performance | null;
  /** At each of `FALSE_POSITIVE_RATES`, from `runs`. */
  sensitivities: (Interval | null)[] | null;
}

function lossesOf(subjects: readonly AnalysedSubject[], { scores }: ScoredRule): Loss[] {
  const lost = subjects.flatMap(({ id, group }, i) => {
    const score = scores[i];
    return group && isMissing(score) && score.missing.code !== NOT_FITTED.code
      ? { id, group, reason: inWords(generalised(score.missing)) }
      : [];
  });
  return groups(lost, ({ reason }) => reason).map(([reason, those]) => {
    const idsOf = (wanted: string): string[] =>
      those.filter(({ group }) => group === wanted).map(({ id }) => id);
    return { reason, cases: idsOf('case'), controls: idsOf('control') };
  });
}

export function performanceAt(
  subjects: readonly AnalysedSubject[],
  { rule, values }: Pick<Outcome, 'rule' | 'values'>,
  threshold: number,
): Performance {
  return performanceOf(confusionAt(byGroup(subjects, values, rule.direction), rule.direction * threshold));
}

/** Whether a feature is unreliable in a window with that measured share. */
export type LossCheck = (method: string, feature: string, measured: number) => boolean;

/** Of the window or windows that decided the score. */
export function isUnreliable(rule: Rule, subject: AnalysedSubject, score: Score, check: LossCheck): boolean {
  const method = methodOfRule(rule);
  const windows = windowsOf(subject, method);
  const measured = score.measured ?? windows[nearestWindow(windows, score.timeS ?? Infinity)]?.measured ?? 1;
  return (rule.features ?? []).some((feature) => check(method, feature, measured));
}

function unreliableOf(
  subjects: readonly AnalysedSubject[],
  { rule, scored, runs, fairAuc }: Pick<Outcome, 'rule' | 'scored' | 'runs' | 'fairAuc'>,
  check: LossCheck,
): Outcome['unreliable'] {
  if (!rule.features) return null;
  const doubted = scored.scores.map(
    (score, i) => !isMissing(score) && isUnreliable(rule, subjects[i], score, check),
  );
  const { cases, controls } = byGroup(
    subjects,
    doubted.map((is) => (is ? 1 : null)),
  );
  const aucWithout =
    !runs || !doubted.includes(true)
      ? fairAuc
      : aucOfRuns(
          subjects,
          only(runs, (i) => !doubted[i]),
        );
  return { cases: cases.length, controls: controls.length, aucWithout };
}

function lagsOf(
  subjects: readonly AnalysedSubject[],
  rule: Rule,
  values: (number | null)[],
): Outcome['lagMin'] {
  const method = methodOfRule(rule);
  const lags = subjects.map((subject, i) => (values[i] === null ? null : methodLagS(subject, method)));
  const { cases, controls } = byGroup(subjects, lags);
  const minutes = (those: readonly number[]): number | null =>
    medianOf(those.map((seconds) => seconds / 60)) ?? null;
  return { cases: minutes(cases), controls: minutes(controls), all: minutes([...cases, ...controls]) };
}

function sensitivitiesOf(
  subjects: readonly AnalysedSubject[],
  runs: Runs,
  { direction }: Rule,
): (Interval | null)[] {
  const curves = runs.map((run) => rocCurve(byGroup(subjects, run, direction)));
  const { tp, fn } = curves[0][0];
  return FALSE_POSITIVE_RATES.map((fpr) =>
    wilson(mean(curves, (curve) => pointAtFpr(curve, fpr).tp) ?? 0, tp + fn),
  );
}

export function outcomeOf(
  subjects: readonly AnalysedSubject[],
  given: Rule,
  scored: ScoredRule,
  validation: CrossValidated | Missing | null,
  check: LossCheck,
): Outcome {
  const rule = { ...given, direction: scored.direction ?? given.direction };
  const validated = isMissing(validation) ? null : validation;
  const values = scored.scores.map(valueOf);
  const grouped = byGroup(subjects, values);
  const threshold = scored.problem ? null : scored.threshold;
  const usable = threshold !== null;
  const runs = usable ? (rule.learnsOutcome ? (validated?.runs ?? null) : [values]) : null;
  const losses = lossesOf(subjects, scored);
  const kept = (wanted: string, key: 'cases' | 'controls'): number =>
    subjects.filter(({ group }) => group === wanted).length - sum(losses, (loss) => loss[key].length);
  const signalLoss = subjects.map((subject) => subject.group && lostShare(subject));
  const fairAuc = runs && aucOfRuns(subjects, runs);
  return {
    rule,
    scored,
    validated,
    notValidated: isMissing(validation) ? validation.missing : null,
    values,
    runs,
    fairAuc,
    unreliable: unreliableOf(subjects, { rule, scored, runs, fairAuc }, check),
    lagMin: lagsOf(subjects, rule, values),
    cases: kept('case', 'cases'),
    controls: kept('control', 'controls'),
    losses,
    lossCorrelation: usable ? spearman(values, signalLoss) : null,
    auc: usable ? aucInterval(aucOf(grouped)) : null,
    p: usable && !rule.learnsOutcome ? locationP(grouped) : null,
    pHolm: null,
    performance: usable ? performanceAt(subjects, { rule, values }, threshold) : null,
    sensitivities: runs && sensitivitiesOf(subjects, runs, rule),
  };
}

/** The AUC of `a` minus that of `b`. */
export function compareOutcomes(
  subjects: readonly AnalysedSubject[],
  a: Outcome,
  b: Outcome,
): ReturnType<typeof compareRuns> {
  if (!a.runs || !b.runs) return null;
  return compareRuns(
    subjects,
    { runs: a.runs, direction: a.rule.direction },
    { runs: b.runs, direction: b.rule.direction },
  );
}
