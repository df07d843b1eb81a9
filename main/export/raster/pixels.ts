import type { Glyph } from 'fontkit';
import { memoised } from '#shared/memoised';
import { fontOf } from '../fonts';
import {
  outlineOf,
  product,
  type Lettering,
  type Look,
  type Matrix,
  type Outline,
  type Paint,
  type Region,
  type Shape,
} from '../shapes';
import { linesOf, strokeOf, type Points } from './polygons';
import { Scanner } from './scanner';

/** How far a curve's chords may stray from it. */
const TOLERANCE_PX = 0.04;
const WHITE = 255;

const outlineOfGlyph = memoised((glyph: Glyph) => outlineOf(glyph.path.toSVG()));

/** Each letter, and the lengths of its outline to one of the drawing. */
function lettersOf({ text, x, y, size, weight, anchor }: Lettering, matrix: Matrix): [Region[], number] {
  const font = fontOf(weight);
  const { glyphs, positions, advanceWidth } = font.layout(text);
  const scale = size / font.unitsPerEm;
  let along = -anchor * advanceWidth;
  const letters = glyphs.map((glyph, i) => {
    const { xAdvance, xOffset, yOffset } = positions[i];
    const place: Matrix = [scale, 0, 0, -scale, x + (along + xOffset) * scale, y - yOffset * scale];
    along += xAdvance;
    return { outline: outlineOfGlyph(glyph), matrix: product(matrix, place) };
  });
  return [letters, 1 / scale];
}

interface Traced {
  look: Look;
  tolerance: number;
  inside: Points[];
  stroke: Points[];
}

/** Rows of red, green and blue on white. Each row has a 0 before it, as PNG wants. */
export class Pixels {
  readonly bytes: Uint8Array;
  private readonly scanner: Scanner;
  /** A symbol or a letter mostly comes again as it last did. */
  private readonly traced = new Map<Outline, Traced>();
  private clipping: { clips: Region[]; mask: Uint8Array | null } = { clips: [], mask: null };
  private paint: Paint = { colour: [0, 0, 0], opacity: 1 };
  private isBlank = true;

  /** `scale` is the pixels to one of the drawing's. */
  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly scale: number,
  ) {
    this.bytes = new Uint8Array(height * (1 + 3 * width)).fill(WHITE);
    for (let y = 0; y < height; y++) this.bytes[y * (1 + 3 * width)] = 0;
    this.scanner = new Scanner(width, height);
  }

  add(shape: Shape): void {
    const { look, clips } = shape;
    // A figure's background is white too.
    if ((this.isBlank &&= !look.pen && !!look.fill?.colour.every((part) => part === WHITE))) return;
    if (clips !== this.clipping.clips)
      this.clipping = { clips, mask: clips.reduce(this.narrowed, null as Uint8Array | null) };
    const [regions, unit] = 'lettering' in shape ? lettersOf(shape.lettering, shape.matrix) : [[shape], 1];
    for (const region of regions) {
      const matrix = this.scaled(region.matrix);
      const { inside, stroke } = this.trace(region.outline, matrix, look, unit);
      if (look.fill) this.cover(inside, matrix, look.fill);
      if (look.pen) this.cover(stroke, matrix, look.pen);
    }
  }

  private scaled(matrix: Matrix): Matrix {
    return product([this.scale, 0, 0, this.scale, 0, 0], matrix);
  }

  private trace(outline: Outline, [a, b, c, d]: Matrix, look: Look, unit: number): Traced {
    const tolerance = TOLERANCE_PX / Math.sqrt(Math.max(a * a + b * b, c * c + d * d));
    const known = this.traced.get(outline);
    if (known?.tolerance === tolerance && known.look.pen === look.pen) return known;
    const lines = linesOf(outline, tolerance);
    const stroke = look.pen ? strokeOf(lines, { ...look.pen, width: look.pen.width * unit }, tolerance) : [];
    const traced = { look, tolerance, inside: lines.map(({ points }) => points), stroke };
    this.traced.set(outline, traced);
    return traced;
  }

  private cover(polygons: Points[], matrix: Matrix, paint: Paint): void {
    this.paint = paint;
    this.scanner.scan(polygons, matrix, this.blend);
  }

  private readonly narrowed = (mask: Uint8Array | null, clip: Region): Uint8Array => {
    const [both, matrix] = [new Uint8Array(this.width * this.height), this.scaled(clip.matrix)];
    const { inside } = this.trace(clip.outline, matrix, { fill: null, pen: null }, 1);
    this.scanner.scan(inside, matrix, (x, y, count, share) => {
      for (let at = y * this.width + x; count > 0; count--, at++)
        both[at] = share * (mask ? mask[at] : 255) + 0.5;
    });
    return both;
  };

  private readonly blend = (x: number, y: number, count: number, share: number): void => {
    const { bytes, width } = this;
    const { mask } = this.clipping;
    const { colour, opacity } = this.paint;
    for (let pixel = y * width + x, at = 3 * pixel + y + 1; count > 0; count--, pixel++, at += 3) {
      const weight = mask ? (share * opacity * mask[pixel]) / 255 : share * opacity;
      bytes[at] += (colour[0] - bytes[at]) * weight + 0.5;
      bytes[at + 1] += (colour[1] - bytes[at + 1]) * weight + 0.5;
      bytes[at + 2] += (colour[2] - bytes[at + 2]) * weight + 0.5;
    }
  };
}
