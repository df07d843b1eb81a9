import { crossValidate } from '#shared/cohort/cross-validation';
import type { Evaluation } from '#shared/cohort/evaluation';
import { MODEL } from '#shared/cohort/model/model';
import { rulesOf } from '#shared/cohort/rules/index';
import { fitRule } from '#shared/cohort/scoring';
import type { ReportProgress } from '../task';

type Input = Pick<Evaluation, 'settings' | 'plan' | 'subjects'> & { part: 'model' | 'papers' };

export const cohortTasks = {
  /** Also fits the model on all subjects, which is too slow for the study's thread. */
  crossValidate({ part, settings, plan, subjects }: Input, report: ReportProgress) {
    // A frozen scale may have seen the held-out subjects, so every fold fits its own.
    const rules = rulesOf({ ...settings, frozenScale: null }).filter(
      ({ name }) => (name === MODEL) === (part === 'model'),
    );
    let done = 0;
    const afterFold = (): void => report(++done, rules.length * plan.folds * plan.repeats);
    return {
      scores: part === 'model' ? rules.map((rule) => fitRule(rule, subjects)) : [],
      validations: rules.map((rule) => [rule.name, crossValidate(rule, subjects, plan, afterFold)] as const),
    };
  },
};
