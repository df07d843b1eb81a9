import * as z from 'zod';
import { COMPUTED_BY } from '#shared/labels/computed';

export const RULES_FORMAT = 'partum-rules';

export const savedRulesSchema = z.object({
  format: z.literal(RULES_FORMAT),
  version: z.literal(1),
  /** Every parameter, so that the file still means the same if a default changes. */
  parameters: z.record(z.string(), z.unknown()),
  methodVersions: z.record(z.string(), z.number()),
  training: z.object({
    caseRule: z.string(),
    controlRule: z.string(),
    cases: z.number(),
    controls: z.number(),
    simulated: z.boolean(),
    figoComputed: z.boolean(),
    figoBy: z.enum(COMPUTED_BY).optional(),
    /** One for each subject, by which a study can tell that it is no independent test. */
    fingerprints: z.array(z.string()),
  }),
  rules: z
    .array(
      z.object({
        name: z.string(),
        fitted: z.unknown(),
        threshold: z.number(),
        direction: z.literal([1, -1]).optional(),
      }),
    )
    .min(1),
});
export type SavedRules = z.infer<typeof savedRulesSchema>;
