import type { ReportProgress } from '#main/jobs/pool';
import { unpackTransform } from '#main/study/transform-codec';
import { fitTransform } from '#shared/analysis/analyse';
import { methodById } from '#shared/catalogue/registry';
import { rulesOf } from '#shared/cohort/rules';
import { sweepOf, versusOf, type Variant } from '#shared/cohort/variants';
import { memoised } from '#shared/memoised';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import { isMissing } from '#shared/reasons/reason';
import type { AnalysedSubject } from '#shared/scores/analysed-subject';
import { crossValidate } from '#shared/scores/cross-validation';
import type { Evaluation } from '#shared/scores/evaluation';
import { aucOverTime, subjectsOverTime } from '#shared/scores/over-time';
import type { Rule } from '#shared/scores/rule';
import { fitRule } from '#shared/scores/scoring';
import { withinReach } from '#shared/scores/timing';
import { period } from '#shared/signal/period';

/** Each subject comes as JSON: copying their many small objects to a thread in one go would hold up edits. */
export type PackedCohort = Pick<Evaluation, 'settings' | 'plan'> & { subjects: string[] };

export interface PackedVariants extends PackedCohort {
  /** `changes` is, for each subject, the JSON of what a new transform gave it. */
  variants: { overrides: Overrides; changes?: string[] }[];
  /** By method id and subject, where only the fit differs. Such results are cheap, and are not stored. */
  transforms: Record<string, (Uint8Array | undefined)[]>;
}

/** Shares of the rules that take about equally long. */
export const PARTS = {
  models: ({ role }: Rule) => role === 'model',
  others: ({ role }: Rule) => role !== 'model',
};

const unpacked = (subjects: string[]): AnalysedSubject[] =>
  subjects.map((text) => JSON.parse(text) as AnalysedSubject);

function variantsOf(subjects: AnalysedSubject[], { variants, transforms }: PackedVariants): Variant[] {
  const refitted = Object.entries(transforms).map(([id, packed]) => ({
    method: methodById(id),
    stored: packed.map((each) => each && unpackTransform(each)),
  }));
  return variants.map(({ overrides, changes }) => ({
    overrides,
    subjects: subjects.map((subject, i) => {
      const change = changes ? (JSON.parse(changes[i]) as Partial<AnalysedSubject>) : {};
      const results = { ...subject.results };
      for (const { method, stored } of refitted)
        if (stored[i]) results[method.id] = fitTransform(method, stored[i], valuesOf(method, overrides));
      const changed = { ...subject, ...change, results: { ...results, ...change.results } };
      return withinReach(changed, valuesOf(period, overrides).within);
    }),
  }));
}

export const cohortTasks = {
  /** Also fits each rule on all subjects. */
  crossValidate(
    { part, settings, plan, ...rest }: PackedCohort & { part: keyof typeof PARTS },
    report: ReportProgress,
  ) {
    const subjects = unpacked(rest.subjects);
    const earlier = subjectsOverTime(subjects, valuesOf(period, settings.overrides).within);
    const rules = rulesOf(settings).filter(PARTS[part]);
    // A frozen norm may have seen the held-out subjects, so every fold fits its own.
    const unfrozen =
      Object.keys(settings.frozen).length > 0 ? rulesOf({ ...settings, frozen: {} }).filter(PARTS[part]) : [];
    let done = 0;
    const afterFold = (): void => report(++done, rules.length * plan.folds * plan.repeats);
    return rules.map((rule, i) => {
      const readOnce = { ...rule, read: memoised(rule.read) };
      const scored = fitRule(readOnce, subjects);
      const validation = crossValidate(unfrozen.at(i) ?? readOnce, subjects, plan, afterFold);
      const overTime = rule.benchmark
        ? []
        : aucOverTime(rule, scored, isMissing(validation) ? null : validation, earlier);
      return { name: rule.name, scored, validation, overTime };
    });
  },

  versus(input: PackedVariants) {
    const { settings, plan } = input;
    const subjects = unpacked(input.subjects);
    return versusOf(
      settings,
      plan,
      { overrides: settings.overrides, subjects },
      variantsOf(subjects, input)[0],
    );
  },

  sweep(input: PackedVariants, report: ReportProgress) {
    let done = 0;
    const afterStep = (): void => report(done++, input.variants.length);
    return sweepOf(input.settings, input.plan, variantsOf(unpacked(input.subjects), input), afterStep);
  },
};
