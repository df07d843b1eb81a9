// Reads the few kinds of SVG element that a drawing is made of into a flat list of shapes.
import { extent, range } from 'd3-array';
import { rgb } from 'd3-color';
import svgPath from 'svgpath';
import { PRINT } from '#shared/export/drawing';
import { unescaped } from '#shared/export/markup';
import type { Weight } from './fonts';

type XY = [x: number, y: number];
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];
/** Moves, lines and cubic curves to absolute places. */
export type Outline = (['M' | 'L', ...XY] | ['C', ...XY, ...XY, ...XY] | ['Z'])[];

export interface Paint {
  /** Red, green and blue, from 0 to 255. */
  colour: [number, number, number];
  opacity: number;
}

export interface Pen extends Paint {
  width: number;
  cap: string;
  join: string;
  miterLimit: number;
  dashes: number[];
}

/** Shapes that look alike share one. */
export interface Look {
  fill: Paint | null;
  pen: Pen | null;
}

export interface Lettering {
  text: string;
  x: number;
  /** Of the baseline. */
  y: number;
  size: number;
  weight: Weight;
  /** The share of its width that lies before `x`. */
  anchor: number;
}

export interface Region {
  outline: Outline;
  matrix: Matrix;
}

export type Shape = (Region | { lettering: Lettering; matrix: Matrix }) & { look: Look; clips: Region[] };

type Attributes = Partial<Record<string, string>>;
interface Gradient {
  isUpright: boolean;
  stops: { offset: number; paint: Paint }[];
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
/** ECharts writes a shape's outline and place first, so that the rest is the same for thousands of symbols. */
const TAG = /<(\/?)(\w+)(?: d="([^"]*)")?(?: transform="([^"]*)")?([^>]*)>([^<]*)(?:<\/path>)?/g;
const ANCHORS: Partial<Record<string, number>> = { middle: 0.5, end: 1 };
const [GRADIENT_BANDS, BANDS_UNDER] = [128, 6];

const numbersIn = (text = ''): number[] => text.match(/[-+.\de]+/g)?.map(Number) ?? [];
const linkIn = (text = ''): string => /^url\(#(.*)\)$/.exec(text)?.[1] ?? '';
const attributesOf = (text: string): Attributes =>
  Object.fromEntries(Array.from(text.matchAll(/ ([\w:-]+)="([^"]*)"/g), ([, key, value]) => [key, value]));

export function product([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

function matrixOf(transform?: string): Matrix {
  if (!transform) return IDENTITY;
  const given = transform
    .slice(transform.indexOf('(') + 1, -1)
    .split(/[ ,]/)
    .map(Number);
  if (transform.startsWith('matrix(') && given.length === 6) return given as Matrix;
  if (transform.startsWith('translate(') && given.length === 2) return [1, 0, 0, 1, given[0], given[1]];
  throw new Error(`A drawing cannot be printed with the transform “${transform}”.`);
}

export function outlineOf(data: string): Outline {
  const outline: Outline = [];
  const path = svgPath(data);
  // Each of these is a pass over the steps, and most outlines are straight.
  (/[AST]/i.test(data) ? path.unshort().unarc() : path).abs().iterate((step, _, x, y) => {
    if (step[0] === 'H') outline.push(['L', step[1], y]);
    else if (step[0] === 'V') outline.push(['L', x, step[1]]);
    else if (step[0] === 'Q') {
      const towards = (from: number, side: number): number => (from + 2 * Number(step[side])) / 3;
      const [toX, toY] = [step[3], step[4]];
      outline.push(['C', towards(x, 1), towards(y, 2), towards(toX, 1), towards(toY, 2), toX, toY]);
    } else outline.push(step as Outline[number]);
  });
  return outline;
}

const UNIT_SQUARE = outlineOf('M0 0H1V1H0Z');

function pathOf(tag: string, own: Attributes): string {
  const { d = '', points } = own;
  const [x, y, width, height, cx, cy, r] = 'x y width height cx cy r'
    .split(' ')
    .map((key) => Number(own[key] ?? 0));
  if (tag === 'path') return d;
  if (tag === 'polyline' || tag === 'polygon') return `M${points}${tag === 'polygon' ? 'Z' : ''}`;
  if (tag === 'rect') return `M${x} ${y}h${width}v${height}h${-width}Z`;
  if (tag === 'circle') return `M${cx + r} ${cy}a${r} ${r} 0 1 1 ${-2 * r} 0a${r} ${r} 0 1 1 ${2 * r} 0Z`;
  throw new Error(`A drawing cannot be printed with the element “${tag}”.`);
}

function paintOf(colour: string, opacity: string = '1'): Paint | null {
  const { r, g, b, opacity: own } = rgb(colour);
  return own * Number(opacity) > 0 && r >= 0 ? { colour: [r, g, b], opacity: own * Number(opacity) } : null;
}

function lookOf(own: Attributes): Look {
  const stroke = paintOf(own.stroke ?? 'none', own['stroke-opacity']);
  const pen = stroke && {
    ...stroke,
    width: Number(own['stroke-width'] ?? 1),
    cap: own['stroke-linecap'] ?? 'butt',
    join: own['stroke-linejoin'] ?? 'miter',
    miterLimit: Number(own['stroke-miterlimit'] ?? 4),
    dashes: numbersIn(own['stroke-dasharray']),
  };
  return { fill: paintOf(own.fill ?? 'black', own['fill-opacity']), pen: pen?.width ? pen : null };
}

function letteringOf(own: Attributes, content: string): Lettering {
  const text = unescaped(content).replace(/[\t\n]/g, ' ');
  return {
    text: own['xml:space'] === 'preserve' ? text : text.replace(/ +/g, ' ').trim(),
    x: Number(own.x ?? 0),
    y: Number(own.y ?? 0) + Number(own.dy ?? 0),
    size: Number(own['font-size'] ?? PRINT.fontSize),
    weight: own['font-weight'] === 'bold' ? 'Semibold' : 'Regular',
    anchor: ANCHORS[own['text-anchor'] ?? ''] ?? 0,
  };
}

function paintAt({ stops }: Gradient, offset: number): Paint {
  const to = stops.find((stop) => stop.offset >= offset) ?? stops[stops.length - 1];
  const from = stops[Math.max(0, stops.indexOf(to) - 1)];
  const share = to === from ? 0 : Math.min(1, (offset - from.offset) / (to.offset - from.offset));
  const colour = from.paint.colour.map((part, i) => Math.round(part + share * (to.paint.colour[i] - part)));
  return { colour: colour as Paint['colour'], opacity: 1 };
}

/** A colour bar as flat bands. Each runs on under the next few, so that no seam shows. */
function bandsOf(bar: Region, gradient: Gradient, outer: Region[]): Shape[] {
  const corners = bar.outline.filter((step) => step[0] !== 'Z');
  const [[left = 0, right = 0], [top = 0, bottom = 0]] = [-2, -1].map((side) =>
    extent(corners, (step) => Number(step.at(side))),
  );
  const box = product(bar.matrix, [right - left, 0, 0, bottom - top, left, top]);
  const clips = [...outer, bar];
  return range(GRADIENT_BANDS).map((band) => {
    const start = band / GRADIENT_BANDS;
    const length = Math.min(1 - start, BANDS_UNDER / GRADIENT_BANDS);
    const matrix = product(
      box,
      gradient.isUpright ? [1, 0, 0, length, 0, start] : [length, 0, 0, 1, start, 0],
    );
    const fill = paintAt(gradient, (band + 0.5) / GRADIENT_BANDS);
    return { outline: UNIT_SQUARE, matrix, look: { fill, pen: null }, clips };
  });
}

/** Clips and gradients by their ids, and the markup without them. */
function definitionsIn(body: string) {
  const [clips, gradients] = [new Map<string, Region>(), new Map<string, Gradient>()];
  const rest = body.replace(
    /<(clipPath|linearGradient)([^>]*)>(.*?)<\/\1>/gs,
    (_, tag, text, content: string) => {
      const { id = '', y1, y2 } = attributesOf(text as string);
      if (tag === 'clipPath') clips.set(id, shapesOf(content)[0] as Region);
      else {
        const stops = Array.from(content.matchAll(/<stop([^>]*)>/g), ([, stop]) => {
          const { offset = '', 'stop-color': colour = '' } = attributesOf(stop);
          const { r, g, b } = rgb(colour);
          return {
            offset: parseFloat(offset) / 100,
            paint: { colour: [r, g, b], opacity: 1 } satisfies Paint,
          };
        });
        gradients.set(id, { isUpright: y1 !== y2, stops });
      }
      return '';
    },
  );
  return { clips, gradients, rest };
}

/** In the order in which they are painted. Shapes of one group share their list of clips. */
export function shapesOf(body: string): Shape[] {
  const defined = definitionsIn(body);
  const shapes: Shape[] = [];
  const groups: Region[][] = [[]];
  const outlines = new Map<string, Outline>();
  const styles = new Map<string, { own: Attributes; look: Look }>();
  for (const found of defined.rest.matchAll(TAG)) {
    const { 1: closes, 2: tag, 3: data, 4: transform, 5: style, 6: content } = found;
    if (closes && tag === 'g') groups.pop();
    if (closes || tag === 'defs') continue;
    const known = styles.get(style);
    const own = known?.own ?? attributesOf(style);
    const look = known?.look ?? lookOf(own);
    if (!known) styles.set(style, { own, look });
    const clips = groups[groups.length - 1];
    const matrix = matrixOf(transform ?? own.transform);
    if (tag === 'g') groups.push(clips.concat(defined.clips.get(linkIn(own['clip-path'])) ?? []));
    else if (tag === 'text') shapes.push({ lettering: letteringOf(own, content), matrix, look, clips });
    else {
      const path = data ?? pathOf(tag, own);
      const outline = outlines.get(path) ?? outlineOf(path);
      outlines.set(path, outline);
      const gradient = defined.gradients.get(linkIn(own.fill));
      if (gradient) shapes.push(...bandsOf({ outline, matrix }, gradient, clips));
      if (outline.length > 0 && (look.fill || look.pen)) shapes.push({ outline, matrix, look, clips });
    }
  }
  return shapes;
}
