import * as z from 'zod';

/** The parts that cover the whole study. All but `annotations` need its results. */
export const STUDY_PARTS = [
  'tables',
  'annotations',
  'workbook',
  'figures',
  'report',
  'coefficients',
] as const;
/** The parts that are written once for each recording. */
export const RECORDING_PARTS = ['inspection', 'ctg', 'signals'] as const;
export const PARTS = [...STUDY_PARTS, ...RECORDING_PARTS] as const;
export type Part = (typeof PARTS)[number];

export const FIGURE_FORMATS = ['svg', 'pdf', 'png', 'csv'] as const;
export const SIGNAL_FORMATS = ['csv', 'wfdb'] as const;
export const RESOLUTIONS_DPI = [300, 600] as const;
export const COLUMN_WIDTHS = ['auto', 'single', 'double'] as const;
export const PAGE_SIZES = ['a4', 'letter'] as const;
export const PAPER_SPEEDS = [1, 2, 3] as const;
export const PAPER_SCALES = [20, 30] as const;

export const optionsSchema = z.object({
  parts: z.array(z.enum(PARTS)).default([...STUDY_PARTS]),
  /** Whose inspection figures, CTG and signals are written. Null is every recording. */
  recordings: z.array(z.string()).nullable().default(null),
  /** The inspection figures show the window nearest to this time; without it, each method's last usable one. */
  atS: z.number().nonnegative().nullable().default(null),
  figureFormats: z.array(z.enum(FIGURE_FORMATS)).default(['svg', 'pdf', 'png']),
  dpi: z.array(z.literal(RESOLUTIONS_DPI)).min(1).default([300]),
  column: z.enum(COLUMN_WIDTHS).default('auto'),
  signalFormats: z.array(z.enum(SIGNAL_FORMATS)).default(['csv']),
  page: z.enum(PAGE_SIZES).default('a4'),
  cmPerMin: z.literal(PAPER_SPEEDS).default(1),
  bpmPerCm: z.literal(PAPER_SCALES).default(20),
  anonymise: z.boolean().default(false),
  /** The keys of the user's own fields that an anonymised export may hold. Null is all but the identifying ones. */
  ownFields: z.array(z.string()).nullable().default(null),
});
export type ExportOptions = z.infer<typeof optionsSchema>;

export function wantsAny({ parts }: Pick<ExportOptions, 'parts'>, wanted: readonly Part[]): boolean {
  return wanted.some((part) => parts.includes(part));
}

export interface ExportFile {
  /** Inside the export's folder, with folders parted by "/". */
  name: string;
  bytes: Uint8Array;
}

/** What a step of an export wrote, and what the user should know about it. */
export interface Written {
  files: ExportFile[];
  warnings?: string[];
}

export interface ExportOutcome {
  warnings: string[];
  /** What could not be done, or did not come out as the manifest says. The rest is written. */
  failures: string[];
  /** Null unless a manifest with numbers in it was repeated. */
  reproduced: boolean | null;
}
