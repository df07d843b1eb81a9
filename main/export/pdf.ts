import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { PX_PER_MM } from '#shared/export/drawing';
import { legalText } from '#shared/export/markup';
import type { ExportOptions } from '#shared/export/options';
import { VERSION } from '#shared/version';
import { fontOf, textWidth, type Weight } from './fonts';

export type Pdf = PDFKit.PDFDocument;

/** A millimetre in PDF points. */
export const MM = 72 / 25.4;
export const PT_PER_PX = MM / PX_PER_MM;

/** Upright. */
export const PAGE_PT: Record<ExportOptions['page'], [width: number, height: number]> = {
  a4: [210 * MM, 297 * MM],
  letter: [612, 792],
};

const OPERATORS_AT_ONCE = 1000;

/** PDFKit would keep a buffer for every operator, of which a report has a quarter of a million. */
class BatchingPdf extends PDFDocument {
  private waiting?: { page: PDFKit.PDFPage; operators: string[] };

  override addContent(operator: string): this {
    if (this.waiting?.page !== this.page || this.waiting.operators.length >= OPERATORS_AT_ONCE) this.pour();
    (this.waiting ??= { page: this.page, operators: [] }).operators.push(operator);
    return this;
  }

  override end(): void {
    this.pour();
    super.end();
  }

  private pour(): void {
    this.waiting?.page.write(this.waiting.operators.join('\n'));
    this.waiting = undefined;
  }
}

/** It has no page yet. Its date is always 1970: the same export gives the same bytes, and tells no date. */
export function newPdf(title: string, subject: string): Pdf {
  const pdf = new BatchingPdf({
    autoFirstPage: false,
    bufferPages: true,
    pdfVersion: '1.4',
    lang: 'en',
    // Else it would load Helvetica from files that are not in the bundle.
    font: '',
    info: {
      Title: legalText(title),
      Subject: legalText(subject),
      Creator: `Partum ${VERSION}`,
      CreationDate: new Date(0),
    },
  });
  // PDFKit takes a parsed font too, which saves parsing it for every file.
  for (const weight of ['Regular', 'Semibold'] as const)
    pdf.registerFont(weight, fontOf(weight) as unknown as Buffer);
  return pdf.font('Regular');
}

export function bytesOfPdf(pdf: Pdf): Promise<Uint8Array> {
  pdf.end();
  return buffer(pdf);
}

export interface TextStyle {
  size: number;
  colour: string;
  weight?: Weight;
  align?: 'left' | 'centre' | 'right';
}

/** One line, with its baseline at `y`. */
export function writeLine(
  pdf: Pdf,
  text: string,
  x: number,
  y: number,
  { size, colour, weight = 'Regular', align = 'left' }: TextStyle,
): void {
  const line = legalText(text).replace(/\s/g, ' ');
  const before = { left: 0, centre: 0.5, right: 1 }[align] * textWidth(line, size, weight);
  pdf
    .font(weight)
    .fontSize(size)
    .fillColor(colour)
    .text(line, x - before, y, { lineBreak: false, baseline: 'alphabetic' });
}

/** Lines no wider than `room`. A word that is wider still is broken. */
export function wrapLines(
  text: string,
  room: number,
  { size, weight }: Pick<TextStyle, 'size' | 'weight'>,
): string[] {
  const lines = [''];
  let used = 0;
  for (const word of text.trim().match(/\S+\s?/g) ?? []) {
    for (const piece of textWidth(word.trimEnd(), size, weight) > room ? word : [word]) {
      if (used > 0 && used + textWidth(piece.trimEnd(), size, weight) > room)
        [used, lines[lines.length]] = [0, ''];
      lines[lines.length - 1] += piece;
      used += textWidth(piece, size, weight);
    }
  }
  return lines.map((line) => line.trimEnd());
}

/** As much as fits `room`, with an ellipsis for the rest. */
export function shortened(
  text: string,
  room: number,
  { size, weight }: Pick<TextStyle, 'size' | 'weight'>,
): string {
  if (textWidth(text, size, weight) <= room) return text;
  let kept = '';
  for (const character of text) {
    if (textWidth(`${kept}${character}…`, size, weight) > room) break;
    kept += character;
  }
  return kept && `${kept}…`;
}
