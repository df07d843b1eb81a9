import { svgOf, type Drawing } from '#shared/export/drawing';
import { shownText } from '#shared/export/markup';
import type { ExportFile, ExportOptions, Written } from '#shared/export/options';
import { fontFaces, glyphWarnings, weightsIn } from './fonts';
import { drawingPdf } from './pdf-drawing';
import { drawingPng } from './png';
import { shapesOf } from './shapes';
import { textFile } from './text-file';

/** Each file's name is `stem` with an ending. A PNG above 300 dpi says so in its name. */
export async function figureFiles(
  stem: string,
  drawing: Drawing,
  { figureFormats, dpi }: Pick<ExportOptions, 'figureFormats' | 'dpi'>,
): Promise<Written> {
  const files: ExportFile[] = [];
  if (figureFormats.includes('svg'))
    files.push(textFile(`${stem}.svg`, svgOf(drawing, fontFaces(weightsIn(drawing.body)))));
  const isPrinted = figureFormats.includes('pdf') || figureFormats.includes('png');
  const shapes = isPrinted ? shapesOf(drawing.body) : [];
  if (figureFormats.includes('pdf'))
    files.push({ name: `${stem}.pdf`, bytes: await drawingPdf(drawing, shapes) });
  for (const each of figureFormats.includes('png') ? new Set(dpi) : []) {
    files.push({
      name: `${stem}${each > 300 ? `-${each}dpi` : ''}.png`,
      bytes: drawingPng(drawing, shapes, each),
    });
  }
  return {
    files,
    warnings: isPrinted ? glyphWarnings(shownText(drawing.body)) : [],
  };
}
