import { descriptionOf, PRINT, type Drawing, type Size } from '#shared/export/drawing';
import { bytesOfPdf, newPdf, PT_PER_PX, type Pdf } from './pdf';
import {
  IDENTITY,
  product,
  type Shape,
  type Lettering,
  type Look,
  type Matrix,
  type Outline,
} from './shapes';

const OPERATORS = { M: 'm', L: 'l', C: 'c', Z: 'h' };

/** PDF knows no exponents. */
const rounded = (value: number): number => Math.round(value * 1e5) / 1e5;

function operatorsOf(outline: Outline, [a, b, c, d, e, f]: Matrix = IDENTITY): string {
  let operators = '';
  for (const step of outline) {
    const places = step as number[];
    for (let i = 1; i < step.length; i += 2)
      operators += `${rounded(a * places[i] + c * places[i + 1] + e)} ${rounded(b * places[i] + d * places[i + 1] + f)} `;
    operators += `${OPERATORS[step[0]]}\n`;
  }
  return operators;
}

function takeUp(pdf: Pdf, { fill, pen }: Look): void {
  if (fill) pdf.fillColor(fill.colour, fill.opacity);
  if (!pen) return;
  pdf.strokeColor(pen.colour, pen.opacity).lineWidth(pen.width).lineCap(pen.cap).lineJoin(pen.join);
  pdf.miterLimit(pen.miterLimit).addContent(`[${pen.dashes.map(rounded).join(' ')}] 0 d`);
}

function write(pdf: Pdf, { text, x, y, size, weight, anchor }: Lettering, matrix: Matrix, look: Look): void {
  pdf.save().font(weight).fontSize(size);
  pdf.transform(...product(matrix, [1, 0, 0, 1, x - anchor * pdf.widthOfString(text), y]));
  pdf.text(text, 0, 0, { lineBreak: false, baseline: 'alphabetic', fill: !!look.fill, stroke: !!look.pen });
  pdf.restore();
}

/** As vectors and text, at its printed size. */
export function placeDrawing(
  pdf: Pdf,
  { width, height }: Size,
  shapes: readonly Shape[],
  x: number,
  y: number,
): void {
  pdf.save().translate(x, y).scale(PT_PER_PX).rect(0, 0, width, height).clip();
  pdf.rect(0, 0, width, height).fill(PRINT.background).save();
  let last: { clips?: unknown; look?: Look; outline?: Outline; operators?: string } = {};
  for (const shape of shapes) {
    const { look, clips, matrix } = shape;
    if (clips !== last.clips) {
      last = { clips };
      pdf.restore().save();
      for (const clip of clips) pdf.addContent(`${operatorsOf(clip.outline, clip.matrix)}W n`);
    }
    if (look !== last.look) takeUp(pdf, (last.look = look));
    if ('lettering' in shape) {
      if (look.fill || look.pen) write(pdf, shape.lettering, matrix, look);
      continue;
    }
    if (shape.outline !== last.outline) last.operators = operatorsOf((last.outline = shape.outline));
    const painted = `${last.operators}${look.fill ? (look.pen ? 'B' : 'f') : 'S'}`;
    pdf.addContent(matrix === IDENTITY ? painted : `q\n${matrix.map(rounded).join(' ')} cm\n${painted}\nQ`);
  }
  pdf.restore().restore();
}

export function drawingPdf(drawing: Drawing, shapes: readonly Shape[]): Promise<Uint8Array> {
  const pdf = newPdf(drawing.title, descriptionOf(drawing));
  pdf.addPage({ size: [drawing.width * PT_PER_PX, drawing.height * PT_PER_PX], margin: 0 });
  placeDrawing(pdf, drawing, shapes, 0, 0);
  return bytesOfPdf(pdf);
}
