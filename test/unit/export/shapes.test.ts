import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { FigureSet } from '#main/export/figure-set';
import { trueType } from '#main/export/fonts';
import { drawingPdf } from '#main/export/pdf-drawing';
import { Pixels } from '#main/export/raster/pixels';
import { shapesOf } from '#main/export/shapes';
import { PRINT, svgOf } from '#shared/export/drawing';
import { optionsSchema } from '#shared/export/options';
import { axis, chart } from '#shared/figures/chart';
import { boxFigure } from '#shared/figures/cohort/boxes';
import { planeFigure } from '#shared/figures/cohort/plane';
import { crowdsIn } from '#shared/figures/crowds';
import { init } from '#shared/figures/echarts';
import { figureSvg } from '#shared/figures/svg';
import { timeMapFigure, trajectoriesFigure } from '#shared/methods/distance/cohort/shaded';
import { describeWith } from '#test/support/describe-with';

const SCALE = 4;
const drawingOf = (body) => ({ title: '', caption: '', credit: '', width: 100, height: 80, body });

/** Each gives `colourAt(x, y, channel)` of a drawing, `SCALE` times as large. */
function byPartum({ width, height, body }) {
  const pixels = new Pixels(width * SCALE, height * SCALE, SCALE);
  for (const shape of shapesOf(body)) pixels.add(shape);
  return (x, y, channel) => pixels.bytes[3 * (y * width * SCALE + x) + y + 1 + channel];
}

function byResvg(drawing) {
  const svg = svgOf(drawing).replace(
    /width=".*?mm" height=".*?mm"/,
    `width="${drawing.width * SCALE}" height="${drawing.height * SCALE}"`,
  );
  const { pixels, width } = new Resvg(svg, {
    font: { fontBuffers: ['Regular', 'Semibold'].map(trueType) },
  }).render();
  return (x, y, channel) => pixels[4 * (y * width + x) + channel];
}

async function byPoppler(drawing) {
  // Poppler moves thin lines onto whole pixels, so it draws three times as finely.
  const [width, height] = [drawing.width, drawing.height].map((side) => 3 * SCALE * side);
  const image = execFileSync('pdftoppm', ['-scale-to-x', `${width}`, '-scale-to-y', `${height}`, '-'], {
    input: await drawingPdf(drawing, shapesOf(drawing.body)),
    maxBuffer: 1e8,
  }).subarray(-3 * width * height);
  return (x, y, channel) =>
    sum(range(9), (i) => image[3 * ((3 * y + Math.floor(i / 3)) * width + 3 * x + (i % 3)) + channel]) / 9;
}

/** The largest, in the mean colour of one of the drawing's own pixels. 1 is from black to white. */
function difference({ width, height }, first, second) {
  let largest = 0;
  for (let y = 0; y < height * SCALE; y += SCALE)
    for (let x = 0; x < Math.floor(width) * SCALE; x += SCALE)
      for (let channel = 0; channel < 3; channel++) {
        let total = 0;
        for (let i = 0; i < SCALE * SCALE; i++) {
          const [across, down] = [x + (i % SCALE), y + Math.floor(i / SCALE)];
          total += first(across, down, channel) - second(across, down, channel);
        }
        largest = Math.max(largest, Math.abs(total) / (255 * SCALE * SCALE));
      }
  return largest;
}

/** Programs smooth edges differently. A line that is a quarter of a pixel out of place exceeds this. */
const MOST_DIFFERENCE = 0.2;

const ZIGZAG = 'd="M10 70L30 12L50 60L58 20L90 50" fill="none" stroke="#123456" stroke-width="7"';
const ELEMENTS = {
  'mitres within their limit': `<path ${ZIGZAG}/>`,
  'bevels and square caps': `<path ${ZIGZAG} stroke-linejoin="bevel" stroke-linecap="square"/>`,
  'round joins and caps': `<path ${ZIGZAG} stroke-linejoin="round" stroke-linecap="round" stroke-opacity="0.7"/>`,
  dashes: `<path ${ZIGZAG} stroke-linejoin="bevel" stroke-dasharray="9,4,3"/>`,
  'a star that crosses itself':
    '<polygon points="50 5 75 75 10 30 90 30 25 75" fill="rgb(200,0,0)" stroke="#000" stroke-width="2"/>',
  'curves and a hole': '<path d="M10 10H90V70H10ZM30 20Q20 60 50 60C70 60 90 20 50 30z" fill="teal"/>',
  'a stretched ring':
    '<circle cx="0" cy="0" r="1" transform="matrix(30,0,0,15,50,40)" fill="none" stroke="#000" stroke-width="0.3"/>',
  'what leaves the page':
    '<polyline points="-500 -300 50 40 900 -100" fill="none" stroke="#000" stroke-width="3"/><rect x="80" y="60" width="99" height="99"/>',
  'clips within clips': `<g clip-path="url(#a)"><g clip-path="url(#b)"><rect width="100" height="50"/></g><rect y="60" width="100" height="9"/></g><rect width="9" height="80"/>
    <defs><clipPath id="a"><path d="M20 0h50v80h-50Z"/></clipPath><clipPath id="b"><path d="M0 0h90v20h-90Z" transform="translate(0 15)"/></clipPath></defs>`,
  lettering: `<text x="95" y="20" text-anchor="end" font-size="20">AV &lt; κ&#39;</text>
    <text transform="matrix(0,-1,1,0,20,50)" text-anchor="middle" dy="3" font-size="14" font-weight="bold"> To  be</text>
    <text x="30" y="60" xml:space="preserve" font-size="24" fill="#fff" stroke="#000" stroke-width="2" stroke-miterlimit="2"> a  b</text>`,
};

const points = range(200).map((i) => ({
  recording: `R${i % 40}`,
  x: Math.sin(i),
  y: Math.cos(3 * i) * (i / 50),
  faint: i % 3 > 0,
  ph: 7 + i / 500,
}));
const heading = { id: 'f', title: 'F' };
const FIGURES = {
  'a box plot': boxFigure(
    heading,
    'z1',
    [{ key: 'case', label: 'Cases', points: points.map((point) => ({ ...point, value: point.y })) }],
    1,
  ),
  'a plane': planeFigure(heading, {
    x: 'κ',
    y: 'θ',
    groups: ['control', 'case'].map((key, i) => ({
      key,
      label: key,
      points: points.slice(100 * i, 100 + 100 * i),
    })),
  }),
  'paths with a colour bar': trajectoriesFigure(heading, 'x', 'y', points),
  'a map': timeMapFigure(heading, {
    x: 'Time',
    value: 'D',
    columns: ['1', '2'],
    rows: points
      .slice(0, 9)
      .map(({ recording, x, y }) => ({ recording, group: 'Cases', cells: [{ value: x }, { value: y }] })),
  }),
};
const drawn = (figure) => ({
  ...new FigureSet('f', optionsSchema.parse({}), { credits: [] }).draw(figure),
  width: 378,
});
const DRAWINGS = [
  ...Object.entries(ELEMENTS).map(([name, body]) => [name, drawingOf(body)]),
  ...Object.entries(FIGURES).map(([name, figure]) => [name, drawn(figure)]),
];

beforeAll(() =>
  initWasm(readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm'))),
);

describe('the pixels of a drawing', () => {
  it.each(DRAWINGS)('are those of resvg for %s', (_, drawing) => {
    expect(difference(drawing, byPartum(drawing), byResvg(drawing))).toBeLessThan(MOST_DIFFERENCE);
  });

  it('differ from those of a line that is a third of a pixel away', () => {
    const [here, there] = [40, 40.33].map((y) => drawingOf(`<path d="M0 ${y}H100" stroke="#000"/>`));
    expect(difference(here, byPartum(here), byResvg(there))).toBeGreaterThan(MOST_DIFFERENCE);
  });

  it('are those of resvg for any translucent line, however tangled', () => {
    const corners = fc.array(
      fc.tuple(fc.integer({ min: -100, max: 1100 }), fc.integer({ min: -100, max: 900 })),
      { minLength: 2, maxLength: 80, size: 'max' },
    );
    const joins = fc.constantFrom('bevel', 'round');
    const property = fc.property(corners, joins, fc.integer({ min: 1, max: 5 }), (places, join, width) => {
      const drawing = drawingOf(
        `<polyline points="${places
          .flat()
          .map((tenths) => tenths / 10)
          .join(
            ' ',
          )}" fill="none" stroke="#000" stroke-opacity="0.7" stroke-width="${width}" stroke-linejoin="${join}"/>`,
      );
      expect(difference(drawing, byPartum(drawing), byResvg(drawing))).toBeLessThan(MOST_DIFFERENCE);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('hold as much ink as a disc has area', () => {
    const colourAt = byPartum(drawingOf('<circle cx="50.1" cy="40.3" r="30"/>'));
    const ink = sum(range(400 * 320), (i) => 1 - colourAt(i % 400, Math.floor(i / 400), 0) / 255);
    expect(ink / (Math.PI * (30 * SCALE) ** 2)).toBeCloseTo(1, 2);
  });

  it('show a dashed line to a far outlier, without cutting all its dashes', () => {
    const colourAt = byPartum(
      drawingOf('<path d="M0 40L1e12 40" stroke="#000" stroke-width="2" stroke-dasharray="2"/>'),
    );
    expect(colourAt(SCALE, 40 * SCALE, 0)).toBe(0);
  });
});

describeWith('Poppler', 'the PDF of a drawing', () => {
  it.each(DRAWINGS)('shows what resvg does for %s', async (_, drawing) => {
    expect(difference(drawing, await byPoppler(drawing), byResvg(drawing))).toBeLessThan(MOST_DIFFERENCE);
  });
});

describe('a crowd of symbols', () => {
  const plain = (svg) => svg.replace(/<style.*<\/style>| (class|ecmeta_\w+)="[^"]*"|zr\d+/gs, '');
  function byECharts(option) {
    const drawer = init(null, null, { renderer: 'svg', ssr: true, width: 400, height: 300 });
    drawer.setOption(option);
    const svg = drawer.renderToSVGString();
    drawer.dispose();
    return svg;
  }
  const scatter = (limits) => ({
    option: (theme) =>
      chart(theme, {
        xAxis: axis(theme, 'x', limits),
        yAxis: axis(theme, 'y'),
        series: { type: 'scatter', data: points.map(({ x, y }) => ({ value: [x, y] })) },
      }),
  });

  it.each([
    ['in a box plot', FIGURES['a box plot'], 1],
    ['in a plane', FIGURES['a plane'], 4],
    ['on axes that follow it', scatter({}), 1],
    ['that the plot’s edge cuts', scatter({ max: 0.5 }), 1],
    ['with a colour each', FIGURES['paths with a colour bar'], 0],
  ])('%s is drawn just as ECharts draws it', (_, figure, crowds) => {
    const option = () => figure.option(PRINT, { width: 400, height: 300 });
    expect(crowdsIn(option()).size).toBe(crowds);
    expect(plain(figureSvg(figure, PRINT, 400, 300))).toBe(plain(byECharts(option())));
  });
});

it('refuses a figure that needs a part of ECharts which is not loaded', () => {
  const option = (theme) => chart(theme, { polar: {}, series: { type: 'pie' } });
  expect(() => figureSvg({ option }, PRINT, 400, 300)).toThrow('loaded for: polar, pie.');
});
