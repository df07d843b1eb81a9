import { baseName } from '#main/formats/files';
import { readSource } from '#main/formats/read';
import { readSheet, type SheetOutcome } from '#main/formats/sheets/read-sheet';
import type { SheetContext } from '#main/formats/sheets/sheet';
import type { PreparedFile, ReadRequest } from '#main/import/import-recordings';
import type { SheetRequest } from '#main/import/merge-sheet';
import { prepareRecording } from '#main/import/prepare';
import { previewOf } from '#main/import/preview';
import type { FilePreview } from '#shared/import/reports';

export const importTasks = {
  async prepareFile({ source, options }: ReadRequest): Promise<PreparedFile> {
    const { name, recordings, problem } = await readSource(source, options);
    return {
      name,
      problem,
      recordings: recordings.map((recording) => prepareRecording(recording, baseName(name))),
    };
  },

  async previewFile({ source, options }: ReadRequest): Promise<FilePreview> {
    return previewOf(await readSource(source, options));
  },

  readSheet({
    source,
    kind,
    options,
    context,
  }: SheetRequest & { context: SheetContext }): Promise<SheetOutcome> {
    return readSheet(source, kind, options, context);
  },
};
