import type { Document } from '#shared/export/document';
import { documentHtml } from '#shared/export/document-html';
import { COLUMN_MM } from '#shared/export/drawing';
import { shownText } from '#shared/export/markup';
import type { ExportOptions, Written } from '#shared/export/options';
import { fontFaces, glyphWarnings } from './fonts';
import { bytesOfPdf, MM, newPdf, PAGE_PT } from './pdf';
import { Pages } from './pdf-pages';
import { textFile } from './text-file';

export async function reportFiles(report: Document, page: ExportOptions['page']): Promise<Written> {
  const pdf = newPdf(report.title, report.subtitle);
  const pages = new Pages(pdf, PAGE_PT[page], COLUMN_MM.double * MM);
  pages.title(report.title, report.subtitle);
  for (const passage of report.passages) pages.add(passage);
  pages.footers(report.footer);
  const html = documentHtml(report, fontFaces(['Regular', 'Semibold']));
  return {
    files: [{ name: 'report.pdf', bytes: await bytesOfPdf(pdf) }, textFile('report.html', html)],
    warnings: glyphWarnings(shownText(html)),
  };
}
