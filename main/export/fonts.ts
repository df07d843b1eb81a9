import { readFileSync } from 'node:fs';
import { sum } from 'd3-array';
import { create, type Font, type GlyphRun } from 'fontkit';
import { distPath } from '#main/dist-path';
import { PRINT } from '#shared/export/drawing';

export type Weight = 'Regular' | 'Semibold';

function remembered<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}

const fileOf = remembered((name: string) => readFileSync(distPath('fonts', `SourceSans3-${name}`)));

export const trueType = (weight: Weight): Buffer => fileOf(`${weight}.ttf`);

/** Accents that are written apart from their letter need the font's full rules. */
const COMBINING = /\p{M}/u;

/** PDFKit scales the positions in place, and then asks for their sum. */
class PlainRun {
  positions: GlyphRun['positions'] = [];

  get advanceWidth(): number {
    return sum(this.positions, ({ xAdvance }) => xAdvance);
  }
}

/** Of the pairs of `letters`, those that the font sets closer or wider. The build shapes them once for all. */
interface Kerning {
  letters: string;
  pairs: Partial<Record<string, number>>;
}

/** Shaping is slow, and for most text it only moves pairs of letters closer. */
function kernedByPairs(font: Font, { letters, pairs }: Kerning): Font {
  const shaped = font.layout.bind(font);
  const shapedAdvance = remembered((pair: string) => shaped(pair, { liga: false }).positions[0].xAdvance);
  font.layout = (text) => {
    if (COMBINING.test(text)) return shaped(text, { liga: false });
    const characters = [...text];
    const glyphs = characters.map((character) => font.glyphForCodePoint(character.codePointAt(0) ?? 0));
    const positions = characters.map((character, i) => {
      const next = characters[i + 1] ?? '';
      const xAdvance =
        letters.includes(character) && letters.includes(next)
          ? glyphs[i].advanceWidth + (pairs[character + next] ?? 0)
          : shapedAdvance(character + next);
      return { xAdvance, yAdvance: 0, xOffset: 0, yOffset: 0 };
    });
    return Object.assign(new PlainRun(), { glyphs, positions }) as GlyphRun;
  };
  return font;
}

export const fontOf = remembered((weight: Weight) =>
  kernedByPairs(
    create(trueType(weight)) as Font,
    JSON.parse(String(fileOf(`${weight}.kerning.json`))) as Kerning,
  ),
);

/** Those that SVG elements use. */
export function weightsIn(svg: string): Weight[] {
  return svg.includes('font-weight="bold"') ? ['Regular', 'Semibold'] : ['Regular'];
}

/** CSS that holds the fonts themselves. */
export function fontFaces(weights: readonly Weight[]): string {
  const face = (weight: Weight): string =>
    `@font-face { font-family: ${PRINT.fontFamily}; font-weight: ${weight === 'Regular' ? 400 : 700}; src: url(data:font/woff2;base64,${fileOf(`${weight}.woff2`).toString('base64')}) format('woff2'); }`;
  return weights.map(face).join('\n');
}

const emsOf = remembered((weight: Weight) => {
  const font = fontOf(weight);
  return remembered((character: string) => {
    const { id, advanceWidth } = font.glyphForCodePoint(character.codePointAt(0) ?? 0);
    // One that the font lacks counts as an em: ECharts takes the width of 国 for the height of a line.
    return id === 0 ? 1 : advanceWidth / font.unitsPerEm;
  });
});

/** In the unit of `size`. Kerning is left out: it only narrows, and by little. */
export function textWidth(text: string, size: number, weight: Weight = 'Regular'): number {
  const ems = emsOf(weight);
  let width = 0;
  for (const character of text) width += ems(character);
  return width * size;
}

/** The font has the Latin, Greek and Cyrillic alphabets. PDF and PNG have no other to fall back on. */
export function glyphWarnings(text: string): string[] {
  const font = fontOf('Regular');
  const lacks = (character: string): boolean =>
    /[^\s\p{C}]/u.test(character) && !font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
  const lacking = [...new Set(text)].filter(lacks);
  if (lacking.length === 0) return [];
  return [
    `The font lacks ${lacking.slice(0, 10).join(' ')}: PDF and PNG files show a box there. SVG, HTML and tables keep the text.`,
  ];
}
