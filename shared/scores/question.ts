import * as z from 'zod';
import { parameterValueSchema, parameterValuesSchema } from '#shared/parameters/spec';
import { setting } from '#shared/study/settings';
import { savedRulesSchema } from './saved-rules';
import { SUMMARY_NAMES } from './window-summary';

export const MOST_SWEPT_VALUES = 40;
export const MOST_NAMES = 60;

const names = z.array(z.string().min(1).max(200)).max(MOST_NAMES);

/** What the analyst asks of a cohort, beyond its groups and parameters. */
export const questionSchema = z.object({
  /** Every feature is also scored by these summaries of its windows. */
  summaries: z.array(z.enum(SUMMARY_NAMES)).default([]),
  /** The model's inputs: scores and clinical fields. With none it takes its fixed list. */
  features: names.default([]),
  /** The covariates that every AUC is adjusted for. */
  adjust: names.default([]),
  strata: names.default(['sensor', 'delivery_mode']),
  /** Numeric fields that every score is also related to as they are, with no threshold. */
  outcomes: names.default(['ph', 'base_deficit']),
  /** How the first table gives a number. */
  describe: z.enum(['median', 'mean']).default('median'),
  /** A second set of parameters, all of them listed. */
  versus: z
    .object({ name: z.string().max(300), parameters: parameterValuesSchema })
    .nullable()
    .default(null),
  sweep: z
    .object({
      parameter: z.string().max(200),
      values: z.array(parameterValueSchema).min(1).max(MOST_SWEPT_VALUES),
    })
    .nullable()
    .default(null),
  /** Those that the user set, by the name of the score. */
  thresholds: z.record(z.string(), z.number()).default({}),
  /** Rules fitted on another study, to be tried on this one. */
  applied: savedRulesSchema.nullable().default(null),
});
export type Question = z.infer<typeof questionSchema>;

export const QUESTION = setting<Question>('cohort.question', questionSchema, questionSchema.parse({}));

/** Without the parts that are undefined, which would otherwise hide those that it is laid over. */
export function givenParts(question: Partial<Question> = {}): Partial<Question> {
  return Object.fromEntries(Object.entries<unknown>(question).filter(([, value]) => value !== undefined));
}

/** The part that changes what must be computed. The rest only changes how the same scores are tabled. */
export function computedPart({ summaries, features, versus, sweep, applied }: Question): string {
  return JSON.stringify([summaries, features, versus, sweep, applied]);
}
