import * as z from 'zod';

/** Infinity is spelt "inf" so that every value survives JSON. */
export type NumberList = (number | 'inf')[];
export type ParameterValue = number | string | boolean | NumberList | null;

/** The first step that a parameter affects. Earlier steps are reused when it changes. */
export type Stage = 'transform' | 'fit' | 'rule';

interface Described {
  label: string;
  /** Plain language, for an obstetrician. */
  help: string;
  unit?: string;
  stage: Stage;
  /** The source's own value, as text. Absent where it leaves the choice open and the default is Partum's. */
  paper?: string;
  /**
   * For a parameter that format 1 lacked: the value that does what format 1 did. Its files are read with this value,
   * and keys and norms leave it out, so that what they stored still holds.
   */
  inFormat1?: ParameterValue;
  /** For a parameter that format 1 had, with another default. */
  defaultInFormat1?: ParameterValue;
}

interface Bounded {
  min: number;
  max: number;
  integer?: boolean;
}

export interface NumberSpec extends Described, Bounded {
  type: 'number';
  default: number;
  /** What an arrow key adds. */
  step?: number;
}

export interface OptionalNumberSpec extends Described, Bounded {
  type: 'optional-number';
  default: number | null;
  step?: number;
  /** What leaving the field empty means, such as "no bound". */
  emptyMeans: string;
}

export interface NumberListSpec extends Described, Bounded {
  type: 'numbers';
  default: NumberList;
  allowsInfinity?: boolean;
}

export interface ChoiceSpec<Value extends string | number = string | number> extends Described {
  type: 'choice';
  default: Value;
  choices: { value: Value; label: string }[];
}

export interface BooleanSpec extends Described {
  type: 'boolean';
  default: boolean;
}

export type ParameterSpec = NumberSpec | OptionalNumberSpec | NumberListSpec | ChoiceSpec | BooleanSpec;

type SpecFor<Value> = [Value] extends [boolean]
  ? BooleanSpec
  : [Value] extends [NumberList]
    ? NumberListSpec
    : [Value] extends [string]
      ? ChoiceSpec<Value>
      : [Value] extends [number]
        ? NumberSpec | ChoiceSpec<Value>
        : [Value] extends [number | null]
          ? OptionalNumberSpec
          : ParameterSpec;

export type ParameterValues = Record<string, ParameterValue>;

export const parameterValueSchema: z.ZodType<ParameterValue> = z.union([
  z.number(),
  z.string(),
  z.boolean(),
  z.null(),
  z.array(z.union([z.number(), z.literal('inf')])),
]);

export const parameterValuesSchema: z.ZodType<ParameterValues> = z.record(z.string(), parameterValueSchema);

export interface ParameterProblem {
  /** The parameter to mend: its key inside a group's `check`, `group.key` everywhere else. */
  name: string;
  /** Gives the allowed range. */
  message: string;
}

/** The parameters of a method, or of cleaning. Declare `Values` with `type`, not `interface`. */
export interface ParameterGroup<Values extends ParameterValues = ParameterValues> {
  id: string;
  title: string;
  parameters: { [Key in keyof Values]: SpecFor<Values[Key]> };
  /** Refuses combinations that each field's own range lets through. */
  check(values: Values): ParameterProblem[];
}

/** Checked departures from the defaults, by `group.key`: what `--set`, the form and a named set hold. */
export type Overrides = Record<string, ParameterValue>;

export function valuesOf<Values extends ParameterValues>(
  group: ParameterGroup<Values>,
  overrides: Overrides = {},
): Values {
  const entries = Object.entries<ParameterSpec>(group.parameters).map(([key, spec]) => {
    const name = `${group.id}.${key}`;
    return [key, name in overrides ? overrides[name] : spec.default];
  });
  return Object.fromEntries(entries) as Values;
}

/** The values that `stages` read: the part of a cache key that comes from parameters. */
export function valuesAtStages(
  group: ParameterGroup,
  overrides: Overrides,
  stages: Stage[],
): ParameterValues {
  const entries = Object.entries(valuesOf(group, overrides));
  return Object.fromEntries(
    entries.filter(([key, value]) => {
      const { stage, inFormat1 } = group.parameters[key];
      return stages.includes(stage) && JSON.stringify(value) !== JSON.stringify(inFormat1);
    }),
  );
}
