import * as z from 'zod';
import { CAVEAT_CODES } from '#shared/reasons/of-signals';

const name = z.string().min(1).max(200);
const id = z.string().min(1).max(1000);
const text = z.string().max(100_000);
const seconds = z.number();
const timestamp = z.string().max(40);

export const FIGO_CLASSES = ['normal', 'suspicious', 'pathological'] as const;
export type FigoClass = (typeof FIGO_CLASSES)[number];

/** What a person can say of a trace. The last is no grade of severity, and puts a recording in no group. */
export const GIVEN_CLASSES = [...FIGO_CLASSES, 'uninterpretable'] as const;
export type GivenClass = (typeof GIVEN_CLASSES)[number];

export const DECELERATION_TYPES = ['early', 'variable', 'late', 'prolonged'] as const;
export type DecelerationType = (typeof DECELERATION_TYPES)[number];

/** The annotator whose labels are the agreed ones. */
export const CONSENSUS = 'Consensus';

/** `computed` stays on a label that an annotator accepted from the product's suggestions. */
const origin = z.enum(['manual', 'imported', 'computed', 'simulated']);

/** The rows that users edit. Properties are camelCase here and snake_case in SQLite. */
export const ROW_SCHEMAS = {
  recordings: z.strictObject({
    id: name,
    /** SHA-256 of the signals; the key of `signals`, and how a duplicate is noticed. */
    contentHash: z.string().length(64),
    source: text,
    format: name,
    /** Null for a list of beats. */
    rateHz: z.number().positive().nullable(),
    durationS: seconds,
    /** The share, 0…1, that default cleaning keeps before it looks for false signal and filled gaps. */
    measured: z.number(),
    simulated: z.boolean(),
    /** Who made public data, to be shown and exported with it. */
    credit: text.nullable(),
    startedAt: timestamp.nullable(),
    importedAt: timestamp,
    /** Deleting only hides a recording, so that its labels are never lost. */
    deleted: z.boolean(),
    /** What casts doubt on the signal. It is said wherever the recording or its results are shown. */
    caveats: z.array(z.enum(CAVEAT_CODES)).default([]),
  }),
  /** Every field of the imported file's header, verbatim. */
  headers: z.strictObject({ recording: name, fields: z.array(z.tuple([text, text])) }),
  /** A missing value has no row. */
  clinical: z.strictObject({ recording: name, field: name, value: z.union([z.number(), text]) }),
  /** The user's own clinical fields. */
  fields: z.strictObject({
    key: name,
    label: name,
    type: z.enum(['number', 'text', 'choice', 'date']),
    unit: text,
    min: z.number().nullable(),
    max: z.number().nullable(),
    choices: z.array(name),
    /** False for a field that blind mode hides. */
    shownWhenBlind: z.boolean(),
    /** True for a name, a record number and the like, which no statistic, blinded copy or anonymised export gets. */
    identifying: z.boolean(),
    /** For a number that is calculated from other fields, and so has no rows in `clinical`; else empty. */
    formula: text,
  }),
  /** Recordings of one woman share `woman`, and twins also `birth`. Both are random, and tell nothing. */
  links: z.strictObject({ recording: name, woman: name, birth: name }),
  /** The parts, kept as deleted recordings, that a recording was joined from. */
  joins: z.strictObject({ recording: name, part: name, offsetS: seconds }),
  exclusions: z.strictObject({ recording: name, reason: text }),
  annotators: z.strictObject({ name, note: text }),
  marks: z.strictObject({
    id,
    recording: name,
    annotator: name,
    /** deceleration, acceleration, contraction, artefact, note, baseline, or a kind of the user's. */
    kind: name,
    /** For a deceleration: early, variable, late or prolonged. */
    type: name.nullable(),
    /** unsure; for a deceleration also deep, complicated. */
    flags: z.array(name),
    startS: seconds,
    endS: seconds,
    text,
    /** For a baseline: its corners as [seconds, bpm]. */
    points: z.array(z.tuple([seconds, z.number()])).nullable(),
    /** True where the stretch is left out of every analysis. */
    excluded: z.boolean(),
    origin,
  }),
  /** Suggestions that an annotator rejected, so that they are not offered again. */
  rejections: z.strictObject({
    id,
    recording: name,
    annotator: name,
    kind: name,
    startS: seconds,
    endS: seconds,
  }),
  /** A FIGO class. Start and end are null where it is for the whole recording. */
  classes: z.strictObject({
    id,
    recording: name,
    annotator: name,
    startS: seconds.nullable(),
    endS: seconds.nullable(),
    figo: z.enum(GIVEN_CLASSES),
    reasons: z.array(name),
    origin,
  }),
  reviews: z.strictObject({ recording: name, annotator: name, reviewedAt: timestamp }),
  bloodSamples: z.strictObject({
    id,
    recording: name,
    timeS: seconds,
    ph: z.number().nullable(),
    baseExcess: z.number().nullable(),
    lactate: z.number().nullable(),
  }),
  /** Phases of an experiment, and reference events, which have no end. */
  protocol: z.strictObject({
    id,
    recording: name,
    kind: z.enum(['phase', 'event']),
    name,
    startS: seconds,
    endS: seconds.nullable(),
  }),
  parameterSets: z.strictObject({ name, overrides: z.record(z.string(), z.unknown()) }),
  /** JSON, read through `readSetting`, which checks the value. */
  settings: z.strictObject({ key: id, value: z.json() as z.ZodType<unknown, unknown> }),
};

export type TableName = keyof typeof ROW_SCHEMAS;
export type Row<Table extends TableName> = z.infer<(typeof ROW_SCHEMAS)[Table]>;
export const TABLE_NAMES = Object.keys(ROW_SCHEMAS) as TableName[];

export const PRIMARY_KEYS: { [Table in TableName]: (keyof Row<Table> & string)[] } = {
  recordings: ['id'],
  headers: ['recording'],
  clinical: ['recording', 'field'],
  fields: ['key'],
  links: ['recording'],
  joins: ['recording', 'part'],
  exclusions: ['recording'],
  annotators: ['name'],
  marks: ['id'],
  rejections: ['id'],
  classes: ['id'],
  reviews: ['recording', 'annotator'],
  bloodSamples: ['id'],
  protocol: ['id'],
  parameterSets: ['name'],
  settings: ['key'],
};

/** One string that tells a row from the others of its table. */
export function rowKey<Table extends TableName>(table: Table, row: Row<Table>): string {
  return JSON.stringify(PRIMARY_KEYS[table].map((column) => row[column]));
}

/** Every machine gives an annotator's class of a whole recording this id, so that it is never doubled. */
export function wholeRecordingClassId(recording: string, annotator: string): string {
  return JSON.stringify([recording, annotator]);
}

export type ClinicalValue = Row<'clinical'>['value'];
export type ClinicalRecord = Partial<Record<string, ClinicalValue>>;
