import * as z from 'zod';
import { readOptionsSchema, SHEET_KINDS, sheetOptionsSchema } from '#shared/import/options';
import type { FilePreview, ImportReport, SheetReport } from '#shared/import/reports';
import { call } from './call';

/** The window names its batch, so that a second window cannot import the first one's files. */
const batch = z.string().min(1).max(100);
/** A position in the answer of `import.list`. */
const source = z.number().int().nonnegative();
const sheet = z.object({ batch, source, kind: z.enum(SHEET_KINDS), options: sheetOptionsSchema });

export const importCalls = {
  /** Adds files to a batch, which is held in memory. A file over the size limit is sent without its bytes. */
  'import.stage': call(
    z.object({
      batch,
      files: z.array(
        z.object({
          name: z.string().min(1).max(4000),
          size: z.number().nonnegative(),
          bytes: z.instanceof(Uint8Array),
        }),
      ),
    }),
  ).returns(),
  /** The names of what there is to read, with archives opened and the files of a WFDB record joined. */
  'import.list': call(z.object({ batch })).returns<string[]>(),
  'import.preview': call(z.object({ batch, source, options: readOptionsSchema })).returns<FilePreview>(),
  'import.recordings': call(
    z.object({ batch, sources: z.array(z.object({ source, options: readOptionsSchema })) }),
  ).returns<ImportReport>(),
  'import.previewSheet': call(sheet).returns<SheetReport>(),
  'import.mergeSheet': call(
    sheet.extend({ overwrite: z.boolean(), singly: z.array(z.tuple([z.string(), z.boolean()])).optional() }),
  ).returns<SheetReport>(),
  'import.discard': call(z.object({ batch })).returns(),
  /** Downloads the public CTU-UHB database, or what is still missing of it, and imports it. */
  'import.ctuUhb': call(z.null()).returns<ImportReport>(),
};
