import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { create } from 'fontkit';
import { describe, expect, it } from 'vitest';
import { distPath } from '#main/dist-path';
import { ctgFile } from '#main/export/ctg-pdf';
import { figureFiles } from '#main/export/figure-files';
import { FigureSet } from '#main/export/figure-set';
import { fontOf, textWidth, trueType } from '#main/export/fonts';
import { wrapLines } from '#main/export/pdf';
import { slicesOf } from '#main/export/pdf-table';
import { drawingPng } from '#main/export/png';
import { shapesOf } from '#main/export/shapes';
import { PRINT } from '#shared/export/drawing';
import { optionsSchema } from '#shared/export/options';
import { axis, chart } from '#shared/figures/chart';
import { cleanSignalOf } from '#test/support/fixtures';

const POINTS_PER_CM = 72 / 2.54;
const REAL = { simulated: false, figoComputed: false, credits: [] };

function drawn(name, options = {}, provenance = REAL) {
  const option = (theme) =>
    chart(theme, {
      xAxis: axis(theme, name),
      yAxis: axis(theme, 'κ', { axisLabel: { formatter: () => 'first\nsecond' } }),
      series: [
        {
          type: 'line',
          areaStyle: { color: '#009e7333', opacity: 0.5 },
          data: [
            [0, 1],
            [1, 2],
          ],
        },
      ],
    });
  return new FigureSet('figures', optionsSchema.parse(options), provenance).draw({
    id: 'plot',
    title: 'Plot',
    option,
  });
}

const pdfText = (bytes) => Buffer.from(bytes).toString('latin1');
const pageSizesCm = (bytes) =>
  [...pdfText(bytes).matchAll(/MediaBox \[0 0 (\S+) (\S+)\]/g)].map((box) =>
    box.slice(1).map((side) => side / POINTS_PER_CM),
  );
const streamsOf = (bytes) =>
  [...pdfText(bytes).matchAll(/FlateDecode\n>>\nstream\n([^]*?)\nendstream/g)].map(([, data]) =>
    String(inflateSync(Buffer.from(data, 'latin1'))),
  );

describe('a printed figure', () => {
  it('is a journal column wide in every format, with its fonts inside', async () => {
    const { files } = await figureFiles('plot', drawn('Time'), {
      figureFormats: ['svg', 'pdf', 'png'],
      dpi: [300, 600],
    });
    const [svg, pdf, ...pngs] = files.map(({ bytes }) => Buffer.from(bytes));
    expect(files.map(({ name }) => name)).toEqual(['plot.svg', 'plot.pdf', 'plot.png', 'plot-600dpi.png']);
    expect(String(svg)).toMatch(/width="89mm"[^]*base64,d09GMg/);
    expect(pageSizesCm(pdf)[0][0]).toBeCloseTo(8.9, 3);
    expect(pdfText(pdf)).toContain('/FontFile2');
    expect(pdfText(pdf)).not.toContain('Helvetica');
    const resolution = (png) => [
      png.readUInt32BE(16),
      Math.round(png.readUInt32BE(png.indexOf('pHYs') + 4) * 0.0254),
    ];
    expect(pngs.map(resolution)).toEqual([
      [1051, 300],
      [2102, 600],
    ]);
    // The chunk of any PNG at 300 dpi, with its checksum.
    expect(pngs[0].toString('hex')).toContain('7048597300002e2300002e230178a53f76');
    expect(drawn('Time', { column: 'double' }).width / drawn('Time').width).toBeCloseTo(183 / 89);
  });

  it('has in its PNG the pixels that were drawn, row by row', () => {
    const { width, height } = drawn('Time');
    const body = `<rect x="${width / 2}" width="${width}" height="${height / 2}" fill="#123456"/>`;
    const png = Buffer.from(drawingPng(drawn('Time'), shapesOf(body), 300));
    const [across, down, start] = [png.readUInt32BE(16), png.readUInt32BE(20), png.indexOf('IDAT') + 4];
    const rows = inflateSync(png.subarray(start, start + png.readUInt32BE(start - 8)));
    const rowAt = (y) => rows.subarray(y * (1 + 3 * across), (y + 1) * (1 + 3 * across)).toString('hex');
    expect([png[24], png[25], rows.length]).toEqual([8, 2, down * (1 + 3 * across)]);
    expect(rowAt(0)).toMatch(/^00(ffffff){525}.{6}(123456){525}$/);
    expect(rowAt(down - 2)).toMatch(/^00(ffffff){1051}$/);
    expect(png.subarray(-12).toString('hex')).toBe('0000000049454e44ae426082');
  });

  it('clips a line only where it leaves the plot', () => {
    const clipsWith = (top) => {
      const option = (theme) =>
        chart(theme, {
          xAxis: axis(theme, 'x', { min: 0, max: 1 }),
          yAxis: axis(theme, 'y', { min: 0, max: 1 }),
          series: [0.5, top].map((y) => ({
            type: 'line',
            symbol: 'none',
            data: [
              [0, 0],
              [1, y],
            ],
          })),
        });
      const { body } = new FigureSet('f', optionsSchema.parse({}), REAL).draw({
        id: 'p',
        title: 'P',
        option,
      });
      const named = (pattern) => [...body.matchAll(pattern)].map(([, id]) => id);
      expect(named(/<clipPath id="(.*?)"/g)).toEqual(named(/url\(#(.*?)\)/g));
      return { clips: named(/url\(#(.*?)\)/g).length, lines: body.match(/stroke-linejoin/g).length };
    };
    expect(clipsWith(1)).toEqual({ clips: 0, lines: 2 });
    expect(clipsWith(1.05)).toEqual({ clips: 1, lines: 2 });
  });

  it.each(['Regular', 'Semibold'])('sets text in %s as the font’s own rules would', (weight) => {
    const placed = ({ glyphs, positions, advanceWidth }) => [
      glyphs.map(({ id }) => id),
      positions.map((position) => ({ ...position })),
      advanceWidth,
    ];
    const shaping = create(trueType(weight));
    const words =
      'AVERAGE Tachy off (0.61–0.74), ≤7.05% Cases’ Chudáček Chuda\u0301c\u030Cek Year. −1,5'.split(' ');
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...words), { minLength: 1 }), (some) => {
        const text = some.join(' ');
        expect(placed(fontOf(weight).layout(text))).toEqual(placed(shaping.layout(text, { liga: false })));
      }),
      { seed: 4 },
    );
  });

  it('keeps the lines of a label a line apart', () => {
    const yOf = (word) =>
      Number(new RegExp(`y="([^"]*)"[^>]* dy=[^>]*>${word}<`).exec(drawn('Time').body)[1]);
    expect(yOf('second') - yOf('first')).toBeCloseTo(PRINT.fontSize - 1);
  });

  it('keeps a translucent colour translucent', () => {
    expect(drawn('Time').body).toContain('fill="#009e73" fill-opacity="0.100"');
  });

  it('says on its face that it is simulated or computed', () => {
    expect(drawn('Time').body).not.toMatch(/Simulated|computed/);
    expect(drawn('Time', {}, { ...REAL, simulated: true, figoComputed: true }).body).toMatch(
      /Simulated data.*computed class/,
    );
  });

  it('warns of letters that the font lacks', async () => {
    const warningsOf = async (name) =>
      (await figureFiles('plot', drawn(name), { figureFormats: ['pdf'], dpi: [300] })).warnings;
    expect(await warningsOf('Chudáček θ ≤ Ж ∞')).toEqual([]);
    expect(await warningsOf('産')).toEqual([expect.stringContaining('産')]);
  });

  it('takes in no file that the drawing names', async () => {
    const body = `<image href="${distPath('icon.png')}" width="50" height="50"/>`;
    await expect(
      figureFiles('plot', { ...drawn('Time'), body }, { figureFormats: ['pdf'], dpi: [300] }),
    ).rejects.toThrow('cannot be printed with the element “image”');
  });

  it('has colour scales that lighten throughout, so that they read in grey', () => {
    const grey = (colour) =>
      [0.299, 0.587, 0.114].reduce(
        (sum, share, i) => sum + share * parseInt(colour.substr(1 + 2 * i, 2), 16),
        0,
      );
    for (const scale of [PRINT.sequential, PRINT.diverging])
      expect(scale.map(grey)).toEqual(scale.map(grey).sort((a, b) => a - b));
  });
});

describe('the CTG on paper', () => {
  it.each([
    { cmPerMin: 1, bpmPerCm: 20, page: 'a4', pages: 2, size: [29.7, 21] },
    { cmPerMin: 3, bpmPerCm: 30, page: 'letter', pages: 4, size: [27.94, 21.59] },
  ])('is true to $cmPerMin cm/min and $bpmPerCm bpm/cm', async ({ pages, size, ...options }) => {
    // 30 minutes at 1 Hz that fall by 1 bpm a minute.
    const values = Float64Array.from({ length: 1800 }, (_, second) => 150 - second / 60);
    const signal = cleanSignalOf({ fetal: { kind: 'sampled', rateHz: 1, values } });
    const labels = { marks: [], classes: [], bloodSamples: [], protocol: [] };
    const { files } = await ctgFile('ctg.pdf', signal, {
      id: 'A',
      ...labels,
      findings: {},
      provenance: REAL,
      options,
    });

    expect(pageSizesCm(files[0].bytes)).toEqual(
      Array(pages).fill(size.map((side) => expect.closeTo(side, 2))),
    );
    const [trace] = streamsOf(files[0].bytes)
      .join()
      .match(/(\S+ \S+ l\n){400,}/);
    const points = trace
      .trim()
      .split('\n')
      .map((step) =>
        step
          .split(' ')
          .slice(0, 2)
          .map((part) => part / POINTS_PER_CM),
      );
    expect(points[360][0] - points[0][0]).toBeCloseTo(6 * options.cmPerMin, 2);
    expect(points[360][1] - points[0][1]).toBeCloseTo(6 / options.bpmPerCm, 2);
  });
});

describe('the layout of a page', () => {
  it('wraps any text within its room, and loses no letter', () => {
    const property = fc.property(
      fc.string({ maxLength: 300, size: 'max' }),
      fc.integer({ min: 20, max: 400 }),
      (text, room) => {
        const lines = wrapLines(text, room, { size: 9 });
        expect(lines.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
        for (const line of lines) expect(textWidth(line, 9)).toBeLessThanOrEqual(room + 1e-9);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('continues a table that is too wide, with its first column repeated', () => {
    const columns = Array.from({ length: 30 }, (_, i) => ({ label: `Column ${i}`, numeric: true }));
    const slices = slicesOf({ columns, rows: [columns.map(() => '0.75 (0.70–0.80)')] }, 500);
    expect(slices.flatMap((slice) => slice.slice(1).map(({ index }) => index))).toEqual(
      columns.slice(1).map((_, i) => i + 1),
    );
    for (const slice of slices)
      expect([slice[0].index, slice.reduce((sum, { width }) => sum + width, 0)]).toEqual([
        0,
        expect.closeTo(500),
      ]);
  });
});
