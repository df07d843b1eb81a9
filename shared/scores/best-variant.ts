import { bisectLeft, bisectRight, greatest } from 'd3-array';
import * as z from 'zod';
import { NO_SCORE, NOT_FITTED } from '#shared/reasons/of-scores';
import { isMissing } from '#shared/reasons/reason';
import { areaOf } from '#shared/statistics/auc';
import type { AnalysedSubject } from './analysed-subject';
import type { Rule } from './rule';
import { byGroup } from './scoring';

/** One score under other parameters, with the same subjects in the same order. */
export interface RuleVariant {
  rule: Rule;
  subjects: readonly AnalysedSubject[];
}

export interface Choice {
  /** Its place among the variants. */
  variant: number;
  fitted: unknown;
  direction: 1 | -1;
  /** The training subjects' scores times `direction`, sorted. */
  known: Float64Array;
}

/**
 * "Take the variant with the best AUC" as a rule, so that cross-validation can price that choice. Variants differ in
 * scale, so its score is the rank among the training subjects. A subject takes part if every variant scores it.
 */
export function bestVariantRule(variants: readonly RuleVariant[]): Rule<unknown[], Choice> {
  const places = new Map(variants[0].subjects.map((subject, i) => [subject, i]));
  return {
    ...variants[0].rule,
    direction: 1,
    twoSided: false,
    threshold: 0.5,
    learnsOutcome: true,
    schema: z.never(),
    byWindow: undefined,
    read(subject) {
      const inputs = variants.map(({ rule, subjects }) => rule.read(subjects[places.get(subject) ?? -1]));
      return inputs.some(isMissing) ? { missing: NO_SCORE } : inputs;
    },
    fit(examples) {
      const members = examples.map(({ subject }) => subject);
      const tried = variants.flatMap(({ rule, subjects }, variant) => {
        const fitted = rule.fit(
          examples.map(({ subject, input }) => ({
            subject: subjects[places.get(subject) ?? -1],
            input: input[variant],
          })),
        );
        if (isMissing(fitted)) return [];
        const values = examples.map(({ input }) => rule.score(input[variant], fitted).value);
        const area = areaOf(byGroup(members, values));
        const direction: 1 | -1 = rule.twoSided && area < 0.5 ? -1 : rule.direction;
        return { variant, fitted, direction, values, merit: direction * (area - 0.5) };
      });
      const best = greatest(tried, ({ merit }) => merit);
      if (!best) return { missing: NOT_FITTED };
      const { variant, fitted, direction, values } = best;
      return {
        variant,
        fitted,
        direction,
        known: Float64Array.from(values, (value) => direction * value).sort(),
      };
    },
    score(inputs, { variant, fitted, direction, known }) {
      const value = direction * variants[variant].rule.score(inputs[variant], fitted).value;
      return { value: (bisectLeft(known, value) + bisectRight(known, value)) / 2 / known.length };
    },
  };
}
