import * as z from 'zod';
import { drawingSchema } from '#shared/export/drawing';
import { optionsSchema, RESOLUTIONS_DPI, type ExportFile, type ExportOutcome } from '#shared/export/options';
import { call } from './call';

export const EXPORT_JOB = 'Exporting';

export interface Exported extends ExportOutcome {
  /** A name for the folder. */
  folder: string;
  files: ExportFile[];
}

export const exportCalls = {
  /** Both compute the results that are lacking. */
  'export.run': call(optionsSchema).returns<Exported>(),
  'export.repeat': call(z.object({ name: z.string(), text: z.string().max(100e6) })).returns<Exported>(),
  /** CSV: the id behind each id of an anonymised export. */
  'export.key': call(z.null()).returns<string>(),
  /** A figure that the window drew, as a file with its fonts. */
  'export.figure': call(
    z.object({
      drawing: drawingSchema,
      format: z.enum(['svg', 'pdf', 'png']),
      dpi: z.literal(RESOLUTIONS_DPI),
    }),
  ).returns<Uint8Array>(),
};
