import * as z from 'zod';
import { setting } from '#shared/study/settings';

const rule = z.string().max(2000);

const figoSchema = z.object({
  /**
   * `consensus` is the consensus layer's class, and the annotators' majority where it has none. The product computes
   * two: `computed` by the guideline, and `panel` by its model of obstetricians.
   */
  source: z.enum(['consensus', 'annotator', 'computed', 'panel']),
  /** Read only where the source is `annotator`. */
  annotator: z.string(),
  /** The papers know two classes, FIGO three. */
  suspiciousIs: z.enum(['abnormal', 'normal', 'neither']),
});

export const MAX_CONTROLS_PER_CASE = 20;

const matchingSchema = z.object({
  controlsPerCase: z.number().int().min(1).max(MAX_CONTROLS_PER_CASE),
  seed: z.number().int(),
  /** A number matches within its tolerance, or the nearest where that is null; anything else exactly. */
  on: z.array(z.object({ field: z.string(), tolerance: z.number().nonnegative().nullable() })),
});

export const definitionSchema = z.object({
  caseRule: rule,
  controlRule: rule,
  /** A recording must meet every one. */
  filters: z.array(rule),
  figo: figoSchema,
  matching: matchingSchema.nullable(),
});

export type FigoSource = z.infer<typeof figoSchema>;
export type Matching = z.infer<typeof matchingSchema>;
export type CohortDefinition = z.infer<typeof definitionSchema>;

export function isComputedSource({ source }: FigoSource): boolean {
  return source === 'computed' || source === 'panel';
}

export const COHORT_DEFINITION = setting<CohortDefinition>('cohort.definition', definitionSchema, {
  caseRule: 'ph <= 7.05',
  controlRule: 'ph > 7.30',
  filters: [],
  figo: { source: 'consensus', annotator: '', suspiciousIs: 'abnormal' },
  matching: null,
});

export interface Preset {
  name: string;
  description: string;
  rules: Pick<CohortDefinition, 'caseRule' | 'controlRule' | 'filters'>;
}

export const GENERAL_PRESETS: Preset[] = [
  {
    name: 'Acidotic against clearly healthy',
    description: 'Leaves out the pH values in between.',
    rules: { caseRule: 'ph <= 7.05', controlRule: 'ph > 7.30', filters: [] },
  },
  {
    name: 'Acidotic against all others',
    description: 'Every recording with a cord pH is a case or a control.',
    rules: { caseRule: 'ph <= 7.05', controlRule: 'ph > 7.05', filters: [] },
  },
];

type Rules = Preset['rules'];

/** The preset that a definition's rules come from, whatever filters the user has added. */
export function presetOf(
  presets: readonly Preset[],
  { caseRule, controlRule, filters }: Rules,
): Preset | undefined {
  return presets
    .filter(({ rules }) => rules.caseRule === caseRule && rules.controlRule === controlRule)
    .filter(({ rules }) => rules.filters.every((filter) => filters.includes(filter)))
    .sort((a, b) => b.rules.filters.length - a.rules.filters.length)
    .at(0);
}

/** The user's own filters stay. Only those that the preset in use brought with it go. */
export function withPreset(presets: readonly Preset[], now: Rules, { rules }: Preset): Rules {
  const brought = presetOf(presets, now)?.rules.filters ?? [];
  const own = now.filters.filter((filter) => !brought.includes(filter));
  return { ...rules, filters: [...new Set([...own, ...rules.filters])] };
}
