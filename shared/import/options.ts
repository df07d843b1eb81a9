import * as z from 'zod';

export const TIME_UNITS = ['s', 'ms', 'min', 'h', 'days', 'samples'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export const LAYOUTS = ['rate', 'peaks', 'intervals', 'ecg'] as const;
export type Layout = (typeof LAYOUTS)[number];

export const SHEET_KINDS = ['clinical', 'annotations', 'classes', 'blood-samples', 'protocol'] as const;
export type SheetKind = (typeof SHEET_KINDS)[number];

/** As the choice of a column: there is none. */
export const NONE = 'none';

/** What else a column of a clinical sheet can be read as, beside the fields of the study. */
export const FIGO_ROLE = 'figo';
export const NEW_FIELD_ROLE = 'new';
export const IDENTIFYING_ROLE = 'new-identifying';
export const APGAR_ROLE = 'apgar-scores';
/** As what a value is recoded to. */
export const UNKNOWN = 'unknown';

/** A name, or a position counted from 1. */
const column = z.string().min(1).max(500);

/** The user's corrections to what a reader detects. */
export const readOptionsSchema = z
  .strictObject({
    channel: column,
    /** A second fetal heart, which becomes a recording of its own. */
    twin: column,
    uterine: column,
    /** Another file that holds the uterine activity: its path, or in the window its name in the batch. */
    uterineFile: z.string().min(1).max(4000),
    maternal: column,
    time: column,
    layout: z.enum(LAYOUTS),
    /** Of the time column, or of the beats. */
    timeUnit: z.enum(TIME_UNITS),
    rateHz: z.number().min(0.01).max(1e6),
    /** Multiplies the stored heart rates to give bpm. */
    scale: z.number().positive(),
    /** Multiplies the stored uterine activity. */
    uterineScale: z.number().positive(),
    emptyRows: z.enum(['skip', 'lost']),
    sheet: column,
    encoding: z.string().min(1).max(40),
    decimal: z.enum(['point', 'comma']),
    dateOrder: z.enum(['dmy', 'mdy']),
    /** For names, record numbers and the like. Unless they are left out, a sheet's are marked and a header's kept. */
    identifiers: z.enum(['keep', 'leave']),
  })
  .partial();
export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** What a reader settled on, as far as it came, and what there was to choose from. */
export interface Detected extends ReadOptions {
  format?: string;
  columns?: string[];
  sheets?: string[];
  separator?: string;
  /** The first rows of a table. */
  firstRows?: string[][];
  /** True where numbers that were read as times could as well count samples. */
  mayCountSamples?: boolean;
}

/** One way to read a file. */
export interface Answer {
  label: string;
  options: ReadOptions;
}

/** A doubt about how a file was read. The likely answer comes first, and the last keeps the reading. */
export interface Question {
  cause: string;
  asks: keyof ReadOptions;
  answers: Answer[];
}

const FLAG_NAMES: Partial<Record<keyof SheetOptions, string>> = {
  rateHz: 'rate',
  roles: 'column',
  units: 'unit',
  recodings: 'recode',
  ids: 'match',
};

/** The command line's name for an option. */
export function flagOf(option: keyof SheetOptions): string {
  const name = FLAG_NAMES[option] ?? option;
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** An answer as it is typed: `--rate 2000 --time-unit samples`. */
export function flagsOf({ options }: Answer): string {
  const typed = (value: unknown): string =>
    /^[\w.]+$/.test(String(value)) ? String(value) : JSON.stringify(value);
  return Object.entries(options)
    .map(([option, value]) => `${flagOf(option as keyof ReadOptions)} ${typed(value)}`)
    .join(' ');
}

/** Why a file gave no recording. */
export interface ReadProblem {
  cause: string;
  /** The option that would settle it. */
  asks?: keyof SheetOptions;
  /** Likely ways to settle it, the best first. */
  answers?: Answer[];
  /** What the file holds instead of signals. */
  holds?: SheetKind;
  /** True for a file that merely lay beside the recordings, which is no failure. */
  passedOver: boolean;
}

export const sheetOptionsSchema = readOptionsSchema
  .extend({
    /** For a file that has no column of recording ids. Otherwise its own name is taken. */
    recording: z.string().min(1).max(200),
    /** For labels that name no annotator. */
    annotator: z.string().min(1).max(200),
    /** In a table of classes, the code that stands for an uninterpretable trace. */
    uninterpretable: z.string().min(1).max(200),
    /** What a column holds: a role, the key of a clinical field, or "none". */
    roles: z.array(z.tuple([column, z.string().min(1).max(200)])),
    /** The unit of a column's numbers. */
    units: z.array(z.tuple([column, z.string().min(1).max(40)])),
    /** A column or its field, a value as it is written there, and what it stands for; nothing for itself. */
    recodings: z.array(z.tuple([column, z.string().max(1000), z.string().max(1000)])),
    /** An id as it is written, and the recording that it means; nothing for none. */
    ids: z.array(z.tuple([z.string().max(1000), z.string().max(200)])),
    /** The same from the key to the pseudonyms, which the study never stores. */
    key: z.array(z.tuple([z.string().max(1000), z.string().max(200)])),
    /** The field whose values name the rows, or "none" for the recordings' ids. */
    keyField: z.string().min(1).max(200),
  })
  .partial();
export type SheetOptions = z.infer<typeof sheetOptionsSchema>;

export const SHEET_CONTENTS: Record<SheetKind, string> = {
  clinical: 'clinical data',
  annotations: 'annotations',
  classes: 'readers’ classes',
  'blood-samples': 'blood samples',
  protocol: 'phases and reference events',
};

/** Of one file, also once it is unpacked. */
export const LARGEST_FILE_BYTES = 256 * 2 ** 20;
/** Of all that the window hands over for one import, which is held in memory. */
export const LARGEST_BATCH_BYTES = 2048 * 2 ** 20;
