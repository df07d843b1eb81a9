import { readFileSync } from 'node:fs';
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

const MOST_LAYOUTS = 5000;

/** Digits are all equally wide, and join nothing. */
const NUMERALS = /^[\d .,()%<–−-]+$/;

/** Shaping text is slow. Every figure has much the same labels, and the thousands of numbers need none. */
function rememberLayouts(font: Font): Font {
  const layout = font.layout.bind(font);
  const known = new Map<string, GlyphRun>();
  const blank = layout('');
  font.layout = (text, features) => {
    if (NUMERALS.test(text)) {
      const glyphs = font.glyphsForString(text);
      const positions = glyphs.map(({ advanceWidth }) => ({
        xAdvance: advanceWidth,
        yAdvance: 0,
        xOffset: 0,
        yOffset: 0,
      }));
      return Object.create(blank, { glyphs: { value: glyphs }, positions: { value: positions } }) as GlyphRun;
    }
    const key = JSON.stringify([text, features]);
    const run = known.get(key) ?? layout(text, features as string[] | undefined);
    if (known.size >= MOST_LAYOUTS) known.clear();
    known.set(key, run);
    // PDFKit scales the positions in place.
    const positions = run.positions.map((position) => ({ ...position }));
    return Object.create(run, { positions: { value: positions } }) as GlyphRun;
  };
  return font;
}

export const fontOf = remembered((weight: Weight) => rememberLayouts(create(trueType(weight)) as Font));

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
