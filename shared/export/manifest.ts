import * as z from 'zod';
import { featureParameters, type Norm } from '#shared/analysis/norm';
import { requireOverrides } from '#shared/catalogue/overrides';
import { METHODS } from '#shared/catalogue/registry';
import { fromStored } from '#shared/catalogue/stored';
import { messageOf, UserError } from '#shared/errors';
import { countOf } from '#shared/format';
import { definitionSchema } from '#shared/groups/definition';
import { parameterValuesSchema } from '#shared/parameters/spec';
import { CROSS_VALIDATION } from '#shared/scores/cross-validation';
import type { RuleSettings } from '#shared/scores/evaluation';
import { questionSchema } from '#shared/scores/question';
import { optionsSchema } from './options';

export const MANIFEST_FILE = 'manifest.json';

/** Raise it whenever a table gains a column or a row, after which the hashes of older manifests cannot match. */
export const TABLES_VERSION = 2;

const hashes = z.record(z.string(), z.string());

const manifestSchema = z.object({
  format: z.literal('partum-manifest'),
  formatVersion: z.literal(1),
  /** Partum's, and each method's. */
  version: z.string(),
  methodVersions: z.record(z.string(), z.number()),
  /** Absent in a manifest of the first release. */
  tablesVersion: z.number().optional(),
  study: z.string(),
  exportedAt: z.string().nullable(),
  simulated: z.boolean(),
  credits: z.array(z.string()),
  options: optionsSchema,
  /** Defaults too, so that they mean the same to a release with other defaults. */
  parameters: z.record(z.string(), z.unknown()).transform(fromStored),
  /** Null where no part needed the cohort's results. */
  cohort: z
    .object({
      /** Null where an anonymised export withholds them, as they hold a name or free text. */
      groups: definitionSchema.nullable(),
      figoComputed: z.boolean(),
      crossValidation: CROSS_VALIDATION.schema,
      question: questionSchema.optional(),
      variantsTried: z.number().optional(),
      /** By method id, the parameters under which each frozen norm was fitted. */
      frozenUnder: z.record(z.string(), parameterValuesSchema).optional(),
    })
    // Each norm that can be frozen has an entry, which its method names.
    .catchall(z.unknown())
    .nullable(),
  /** SHA-256 of each recording's signals, and of its clinical values, exclusions and labels. */
  inputs: z.array(z.object({ recording: z.string(), signals: z.string(), data: z.string() })),
  /** SHA-256 of the numbers in each table, and of each file. */
  numbers: hashes,
  files: hashes,
});
export type Manifest = z.infer<typeof manifestSchema>;

/** The entries under `cohort` that keep the frozen norms. */
export function frozenEntries(frozen: RuleSettings['frozen']): Record<string, unknown> {
  const values = METHODS.flatMap(({ id, norm }) => {
    if (!norm?.freezing) return [];
    const { manifestKey, manifestCodec } = norm.freezing;
    return [[manifestKey, frozen[id] ? z.encode(manifestCodec, frozen[id].value) : null]];
  });
  const parameters = Object.entries(frozen).map(([id, norm]) => [id, norm?.parameters]);
  return {
    ...Object.fromEntries(values),
    ...(parameters.length > 0 && { frozenUnder: Object.fromEntries(parameters) }),
  };
}

/** Undefined where the manifest says nothing of the cohort. */
export function frozenNormsIn({ cohort, parameters }: Manifest): RuleSettings['frozen'] | undefined {
  if (!cohort) return undefined;
  const entries = METHODS.flatMap((method) => {
    const { id, norm } = method;
    const entry = norm?.freezing && cohort[norm.freezing.manifestKey];
    if (!norm?.freezing || !entry) return [];
    const value = norm.freezing.manifestCodec.safeParse(entry).data;
    if (!value) throw new UserError(`its ${norm.freezing.manifestKey} is damaged.`);
    const under = cohort.frozenUnder?.[id] ?? featureParameters(method, requireOverrides(parameters));
    return [[id, { name: norm.name, value, parameters: under, frozen: true } satisfies Norm]];
  });
  return Object.fromEntries(entries);
}

export function readManifest(fileName: string, text: string): Manifest {
  try {
    const manifest = manifestSchema.safeParse(JSON.parse(text.replace(/^\uFEFF/, ''))).data;
    if (!manifest) throw new UserError('it is not a manifest that this version of Partum exported.');
    requireOverrides(manifest.parameters);
    frozenNormsIn(manifest);
    return manifest;
  } catch (error) {
    throw new UserError(
      `${fileName}: ${error instanceof SyntaxError ? 'it is not JSON.' : messageOf(error)}`,
    );
  }
}

function some(inputs: Manifest['inputs'], state: string): string[] {
  if (inputs.length === 0) return [];
  const ids = inputs.slice(0, 5).map(({ recording }) => recording);
  return [
    `${state}: ${countOf(inputs.length, 'recording')} (${ids.join(', ')}${inputs.length > 5 ? ', …' : ''}).`,
  ];
}

/** How the Partum of `now` differs from that of `then`. */
export function changedProduct(then: Manifest, now: Manifest): string[] {
  const revised = Object.keys(now.methodVersions).filter(
    (id) => then.methodVersions[id] !== now.methodVersions[id],
  );
  return [
    ...(revised.length > 0 ? [`Revised since the manifest: ${revised.join(', ')}.`] : []),
    ...(then.version === now.version
      ? []
      : [`The manifest is from Partum ${then.version}, and this is ${now.version}.`]),
  ];
}

/** What went into `now` otherwise than into `then`. A recording is known by its signals, whatever it is called. */
export function changedInputs(then: Manifest, now: Manifest): string[] {
  const [before, after] = [then, now].map(
    ({ inputs }) => new Map(inputs.map(({ signals, data }) => [signals, data])),
  );
  return [
    ...some(
      then.inputs.filter(({ signals }) => !after.has(signals)),
      'In the manifest but not in the study',
    ),
    ...some(
      now.inputs.filter(({ signals }) => !before.has(signals)),
      'In the study but not in the manifest',
    ),
    ...some(
      now.inputs.filter(({ signals, data }) => (before.get(signals) ?? data) !== data),
      'Clinical data or labels have changed since the manifest',
    ),
  ];
}

/** By table, whether its numbers are the same. Only the tables of both are compared. */
export function compareNumbers(then: Manifest, now: Manifest): [table: string, same: boolean][] {
  return Object.entries(now.numbers)
    .filter(([table]) => Object.hasOwn(then.numbers, table))
    .map(([table, hash]) => [table, then.numbers[table] === hash]);
}
