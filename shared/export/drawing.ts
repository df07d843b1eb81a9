import * as z from 'zod';
import type { Figure } from '#shared/figures/figure';
import { LIGHT, type FigureTheme } from '#shared/figures/theme';
import { creditLine, stampOf, type Provenance } from './content';
import { escaped } from './markup';
import type { ExportOptions } from './options';

/** A figure's 12 px lettering prints at 8 pt. */
export const PX_PER_MM = 4.25;
export const COLUMN_MM = { single: 89, double: 183 };
const TALLEST_MM = 230;
const STAMP_PX = 14;

/** To read in grey: controls are a lighter blue and cases a darker red, and the diverging scale lightens throughout. */
export const PRINT: FigureTheme = {
  ...LIGHT,
  series: ['#3d9bd6', '#a83600', ...LIGHT.series.slice(2)],
  diverging: ['#0b2d63', '#4572a8', '#a6a6a6', '#f0bd6e', '#fff2b8'],
};

/** A figure as drawn for print. Every file format is made from this. */
export const drawingSchema = z.object({
  id: z.string().max(200),
  title: z.string().max(10_000),
  caption: z.string().max(100_000),
  credit: z.string().max(1_000_000),
  /** In pixels. */
  width: z
    .number()
    .min(1)
    .max(COLUMN_MM.double * PX_PER_MM),
  height: z
    .number()
    .min(1)
    .max(2 * TALLEST_MM * PX_PER_MM),
  /** SVG elements. */
  body: z.string().max(100e6),
});
export type Drawing = z.infer<typeof drawingSchema>;

export type Size = Pick<Drawing, 'width' | 'height'>;

const ROW_PX = 13;

export function printSize(
  { aspect = 4 / 3, rows = 0 }: Pick<Figure, 'aspect' | 'rows'>,
  column: ExportOptions['column'],
  leastHeight = 200,
): Size {
  const natural = aspect >= 2 ? 'double' : 'single';
  const width = COLUMN_MM[column === 'auto' ? natural : column] * PX_PER_MM;
  // A wide figure in one column keeps its height, as its lettering does not shrink.
  const height = Math.max(width, COLUMN_MM[natural] * PX_PER_MM) / aspect;
  return {
    width,
    height: Math.round(Math.min(Math.max(height, leastHeight, ROW_PX * (rows + 4)), TALLEST_MM * PX_PER_MM)),
  };
}

/** Adds what must stay with a figure wherever it goes. */
export function drawingOf(
  { id, title, caption = '' }: Pick<Figure, 'id' | 'title' | 'caption'>,
  body: string,
  { width, height }: Size,
  provenance: Provenance,
): Drawing {
  const stamp = stampOf(provenance);
  const heading = { id, title, caption, credit: creditLine(provenance), width };
  if (!stamp) return { ...heading, height, body };
  const line = `<text x="${width - 4}" y="${height + STAMP_PX - 4}" text-anchor="end" font-size="10" fill="${PRINT.mutedText}">${stamp}</text>`;
  return { ...heading, height: height + STAMP_PX, body: body + line };
}

export function descriptionOf({ caption, credit }: Drawing): string {
  return `${caption} ${credit}`.trim();
}

/** A whole SVG document of the printed size. `fontFaces` is CSS. */
export function svgOf(drawing: Drawing, fontFaces = ''): string {
  const { title, width, height, body } = drawing;
  const mm = (pixels: number): string => `${Number((pixels / PX_PER_MM).toFixed(2))}mm`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${mm(width)}" height="${mm(height)}" viewBox="0 0 ${width} ${height}" font-family="${PRINT.fontFamily}, sans-serif">`,
    `<title>${escaped(title)}</title>`,
    `<desc>${escaped(descriptionOf(drawing))}</desc>`,
    ...(fontFaces ? [`<style>${fontFaces}</style>`] : []),
    `<rect width="${width}" height="${height}" fill="${PRINT.background}"/>`,
    body,
    '</svg>\n',
  ].join('\n');
}
