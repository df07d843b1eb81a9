import * as z from 'zod';
import { countOf } from '#shared/format';
import { memoised } from '#shared/memoised';
import { inputsLacking, NO_FEATURE } from '#shared/reasons/of-scores';
import { isMissing } from '#shared/reasons/reason';
import type { AnalysedSubject } from '#shared/scores/analysed-subject';
import type { RuleSettings } from '#shared/scores/evaluation';
import { foldUnits } from '#shared/scores/fold-units';
import { UNFITTED, type Example, type Rule } from '#shared/scores/rule';
import { fitLogistic, logistic } from '#shared/statistics/logistic';
import {
  bestUnrelated,
  designOf,
  scalingOf,
  scalingSchema,
  standardised,
  tunedPenalty,
  type Procedure,
} from './fitting';
import { candidateInputs, FIXED_INPUTS, inputCatalogue } from './inputs';

export const MODEL = 'model';
export const AUTOMATIC_MODEL = 'automaticModel';

export const modelSchema = z
  .object({
    /** Absent for the fixed list. */
    chosenBy: z.enum(['user', 'selection']).optional(),
    penalty: z.object({ lambda: z.number(), alpha: z.number() }),
    intercept: z.number(),
    /** A weight is the change in log odds for one standard deviation. `fitted` belongs to an input that has a fit of its own. */
    features: z.array(
      scalingSchema.extend({ key: z.string(), weight: z.number(), fitted: z.unknown().optional() }),
    ),
  })
  .refine(
    ({ chosenBy, features }) =>
      chosenBy ?? features.map(({ key }) => key).join() === FIXED_INPUTS.map(({ name }) => name).join(),
    { error: 'are not those of this version of Partum', path: ['features'] },
  );
export type Model = z.infer<typeof modelSchema>;

const UNREAD = Infinity;

/** What each input reads of one subject, once it is asked for: a fitted model needs only a few of its candidates. */
class Readings {
  /** Of the inputs that have a fit of their own. */
  private readonly read: unknown[] = [];
  /** Of the others, which are the same in every fold. `UNREAD` until it is asked for. */
  private readonly unfitted: number[];

  constructor(
    private readonly inputs: readonly Rule[],
    private readonly subject: AnalysedSubject,
  ) {
    this.unfitted = new Array<number>(inputs.length).fill(UNREAD);
  }

  at(j: number): unknown {
    return (this.read[j] ??= this.inputs[j].read(this.subject));
  }

  valueAt(j: number, fitted: unknown): number {
    if (fitted !== null) return this.scoreOf(j, this.at(j), fitted);
    if (this.unfitted[j] === UNREAD)
      this.unfitted[j] = this.scoreOf(j, this.inputs[j].read(this.subject), null);
    return this.unfitted[j];
  }

  /** Its value of every input, into place `i` of that input's column. */
  writeTo(table: Float64Array, i: number, fits: readonly unknown[]): void {
    const { unfitted } = this;
    const count = table.length / fits.length;
    for (let j = 0, at = i; j < fits.length; j++, at += count) {
      if (fits[j] === null && unfitted[j] !== UNREAD) table[at] = unfitted[j];
      else table[at] = this.valueAt(j, fits[j]);
    }
  }

  private scoreOf(j: number, input: unknown, fitted: unknown): number {
    return isMissing(input) || isMissing(fitted) ? NaN : this.inputs[j].score(input, fitted).value;
  }
}

export interface ModelRule extends Rule<Readings, Model> {
  inputs: readonly Rule[];
}

function modelOf(
  about: Pick<Rule, 'name' | 'label' | 'definition'>,
  inputs: readonly Rule[],
  procedure: Procedure,
  chosenBy?: Model['chosenBy'],
): ModelRule {
  const places = new Map(inputs.map(({ name }, j) => [name, j]));
  const placesOf = memoised((features: Model['features']) =>
    features.map(({ key }) => places.get(key) ?? -1),
  );
  const fitInput = (examples: readonly Example<Readings>[], j: number): unknown =>
    inputs[j].fit === UNFITTED.fit
      ? null
      : inputs[j].fit(
          examples
            .map(({ subject, input }) => ({ subject, input: input.at(j) }))
            .filter(({ input }) => !isMissing(input)),
        );
  return {
    ...about,
    inputs,
    role: 'model',
    direction: 1,
    threshold: 'youden',
    headline: true,
    learnsOutcome: true,
    fewest: 10,
    schema: modelSchema,
    read(subject) {
      const hasAny = inputs.some((input) => !isMissing(input.read(subject)));
      return hasAny ? new Readings(inputs, subject) : { missing: NO_FEATURE };
    },
    fit(examples) {
      const grouped = examples.filter(({ subject }) => subject.group);
      const fits = inputs.map((_, j) => fitInput(grouped, j));
      const table = new Float64Array(inputs.length * grouped.length);
      const all = fits.map((_, j) => table.subarray(j * grouped.length, (j + 1) * grouped.length));
      grouped.forEach(({ input }, i) => input.writeTo(table, i, fits));
      const isCase = grouped.map(({ subject }) => subject.group === 'case');
      const { kept, penalty } = procedure({
        columns: all,
        isCase,
        sets: foldUnits(grouped.map(({ subject }) => subject)),
      });
      const columns = kept.map((j) => all[j]);
      const scalings = columns.map(scalingOf);
      const [intercept, ...weights] = fitLogistic(
        designOf(columns, scalings, grouped.length),
        isCase,
        penalty,
      );
      const features = kept.map((j, k) => ({
        key: inputs[j].name,
        weight: weights[k],
        ...scalings[k],
        ...(fits[j] !== null && { fitted: fits[j] }),
      }));
      return { ...(chosenBy && { chosenBy }), penalty, intercept, features };
    },
    score(readings, { intercept, features }) {
      let logOdds = intercept;
      const placed = placesOf(features);
      for (let k = 0; k < features.length; k++) {
        const value = readings.valueAt(placed[k], features[k].fitted ?? null);
        logOdds += standardised(value, features[k]) * features[k].weight;
      }
      return { value: logistic(logOdds) };
    },
  };
}

type ModelSettings = Pick<RuleSettings, 'overrides' | 'fields' | 'seed' | 'holdsModelData'>;

const PROBABILITY = 'The probability of being a case, by penalised logistic regression on';

/** With no `names`, on the fixed list. */
export function modelRule(settings: ModelSettings, names: readonly string[] = []): ModelRule {
  const procedure = tunedPenalty(settings.seed);
  if (names.length === 0) {
    // In the label, so that the caveat goes wherever the figure does.
    const label = settings.holdsModelData
      ? 'Combined model, features picked on these data'
      : 'Combined model';
    const definition = `${PROBABILITY} ${FIXED_INPUTS.length} features of the signal.`;
    return modelOf({ name: MODEL, label, definition }, FIXED_INPUTS, procedure);
  }
  const catalogue = inputCatalogue(settings);
  const inputs = [...new Set(names.flatMap((name) => catalogue.get(name) ?? []))];
  const definition = `${PROBABILITY} ${countOf(inputs.length, 'input')}: ${inputs.map(({ label }) => label).join('; ')}.`;
  const rule = modelOf(
    { name: MODEL, label: 'Model on the chosen features', definition },
    inputs,
    procedure,
    'user',
  );
  const lacking = names.filter((name) => !catalogue.has(name));
  return lacking.length > 0
    ? { ...rule, read: () => ({ missing: inputsLacking({ names: lacking }) }) }
    : rule;
}

export function automaticModelRule({ overrides }: ModelSettings): ModelRule {
  const inputs = candidateInputs(overrides);
  const definition = `${PROBABILITY} features of the signal that it picks by itself from ${inputs.length} summaries.`;
  return modelOf(
    { name: AUTOMATIC_MODEL, label: 'Automatic model', definition },
    inputs,
    bestUnrelated,
    'selection',
  );
}

export function isModel(rule: Rule): rule is ModelRule {
  return rule.role === 'model';
}
