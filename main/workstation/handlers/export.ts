import { exportStudy, type ExportRequest } from '#main/export/export-study';
import { studyRows } from '#main/export/gather';
import { EXPORT_JOB, type exportCalls, type Exported } from '#shared/api/export';
import { csvText } from '#shared/csv';
import { UserError } from '#shared/errors';
import { Anonymiser } from '#shared/export/anonymise';
import { readManifest } from '#shared/export/manifest';
import type { ExportFile } from '#shared/export/options';
import type { Handlers } from '../handler';
import type { Workstation } from '../workstation';

/** The window holds a whole export in memory, a few times over, before it is saved. */
const MOST_MEGABYTES = 500;

function exportToWindow(workstation: Workstation, request: ExportRequest): Promise<Exported> {
  return workstation.jobs.run(EXPORT_JOB, async (job) => {
    const files: ExportFile[] = [];
    let size = 0;
    const { study, ...outcome } = await exportStudy(workstation, request, job, (file) => {
      size += file.bytes.length;
      if (size > MOST_MEGABYTES * 1e6)
        throw new UserError(
          `This export is over ${MOST_MEGABYTES} MB. Choose fewer recordings or formats, or use “partum export”, which has no limit.`,
        );
      files.push(file);
    });
    return { ...outcome, folder: `${study} export`, files };
  });
}

export const exportHandlers: Handlers<typeof exportCalls> = {
  'export.run': (options, workstation) => exportToWindow(workstation, { options }),

  'export.repeat': ({ name, text }, workstation) => {
    const repeat = readManifest(name, text);
    return exportToWindow(workstation, { options: repeat.options, repeat });
  },

  'export.key': (_, { study }) => csvText(new Anonymiser(studyRows(study)).key()),

  'export.figure': async ({ drawing, format, dpi }, { pool }) => {
    const { files } = await pool.run('figureFiles', {
      stem: drawing.id,
      drawing,
      options: { figureFormats: [format], dpi: [dpi] },
    });
    return files[0].bytes;
  },
};
