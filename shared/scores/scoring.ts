import { NOT_FITTED, tooFewSubjects } from '#shared/reasons/of-scores';
import { isMissing, type Missing, type Reason } from '#shared/reasons/reason';
import { areaOf } from '#shared/statistics/auc';
import type { Scores } from '#shared/statistics/confusion';
import { bestPoint, rocCurve } from '#shared/statistics/roc';
import type { AnalysedSubject } from './analysed-subject';
import { inputsOf, type Example, type Rule, type Score } from './rule';

/** No figure that compares groups is given with fewer subjects than this in either. */
export const FEWEST_PER_GROUP = 3;

export interface FittedRule {
  name: string;
  /** Whatever the rule's `fit` returned. */
  fitted: unknown;
  /** In the score's own units. A subject beyond it, in the rule's direction, is flagged. */
  threshold: number | null;
  /** Only for a two-sided rule. */
  direction?: 1 | -1;
}

/** A rule fitted on, or applied to, a list of subjects. */
export interface ScoredRule extends FittedRule {
  /** One for each subject, in their order. */
  scores: (Score | Missing)[];
  /** Why the groups cannot be compared on it. */
  problem: Reason | null;
}

/** Says what is lacking, or returns null where both groups have at least `fewest` subjects. */
export function tooFew(cases: number, controls: number, fewest = FEWEST_PER_GROUP): Reason | null {
  return Math.min(cases, controls) >= fewest ? null : tooFewSubjects({ cases, controls, fewest });
}

export function isFlagged({ direction }: Pick<Rule, 'direction'>, value: number, threshold: number): boolean {
  return direction * value > direction * threshold;
}

/** Subjects with their matched sets, where they have any. */
export type Grouped = Pick<AnalysedSubject, 'group'> & Partial<Pick<AnalysedSubject, 'set'>>;

/** The values of cases and of controls, times `direction`. A null is left out. */
export function byGroup(
  subjects: readonly Grouped[],
  values: readonly (number | null)[],
  direction = 1,
): Scores {
  const scores = { cases: [] as number[], controls: [] as number[] };
  const sets = { cases: [] as number[], controls: [] as number[] };
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const { group, set = null } = subjects[i];
    if (!group || value === null) continue;
    (group === 'case' ? scores.cases : scores.controls).push(direction * value);
    if (set !== null) (group === 'case' ? sets.cases : sets.controls).push(set);
  }
  return sets.cases.length > 0 ? { ...scores, sets } : scores;
}

export function valueOf(score: Score | Missing): number | null {
  return isMissing(score) ? null : score.value;
}

export function examplesOf(rule: Rule, subjects: readonly AnalysedSubject[]): Example<unknown>[] {
  return subjects
    .map((subject) => ({ subject, input: rule.read(subject) }))
    .filter(({ input }) => !isMissing(input));
}

/** The rule's fixed threshold, or the best by its criterion on these values; and the side of it that is flagged. */
export function thresholdOn(
  rule: Rule,
  subjects: readonly AnalysedSubject[],
  values: () => (number | null)[],
): { threshold: number; direction: 1 | -1 } {
  if (typeof rule.threshold === 'number') return { threshold: rule.threshold, direction: rule.direction };
  const given = values();
  const asGiven = byGroup(subjects, given);
  const direction = rule.twoSided && areaOf(asGiven) < 0.5 ? -1 : rule.direction;
  const curve = rocCurve(direction > 0 ? asGiven : byGroup(subjects, given, direction));
  return { threshold: direction * bestPoint(curve, rule.threshold).threshold, direction };
}

/** Fits a rule on all the subjects and scores them with it: the apparent result. */
export function fitRule(rule: Rule, subjects: readonly AnalysedSubject[]): ScoredRule {
  const inputs = subjects.map((subject) => rule.read(subject));
  const examples = subjects
    .map((subject, i) => ({ subject, input: inputs[i] }))
    .filter(({ input }) => !isMissing(input));
  const shortage = tooFew(
    inputsOf(examples, 'case').length,
    inputsOf(examples, 'control').length,
    rule.fewest,
  );
  const fitted = shortage && rule.learnsOutcome ? { missing: shortage } : rule.fit(examples);
  const scores = inputs.map((input) => {
    if (isMissing(input)) return input;
    return isMissing(fitted) ? { missing: NOT_FITTED } : rule.score(input, fitted);
  });
  const problem = shortage ?? (isMissing(fitted) ? fitted.missing : null);
  const cut = problem ? null : thresholdOn(rule, subjects, () => scores.map(valueOf));
  return {
    name: rule.name,
    fitted: isMissing(fitted) ? null : fitted,
    threshold: cut?.threshold ?? null,
    ...(rule.twoSided && cut && { direction: cut.direction }),
    scores,
    problem,
  };
}

export function scoreOf(rule: Rule, fitted: unknown, subject: AnalysedSubject): Score | Missing {
  const input = rule.read(subject);
  return isMissing(input) ? input : rule.score(input, fitted);
}

/** Scores subjects with a rule that was fitted elsewhere. */
export function applyRule(rule: Rule, fit: FittedRule, subjects: readonly AnalysedSubject[]): ScoredRule {
  const scores = subjects.map((subject) => scoreOf(rule, fit.fitted, subject));
  const { cases, controls } = byGroup(subjects, scores.map(valueOf));
  return { ...fit, scores, problem: tooFew(cases.length, controls.length) };
}
