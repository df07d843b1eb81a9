import { range } from 'd3-array';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { comparedText } from '#main/export/numbers-hash';
import { workbookFile } from '#main/export/workbook';
import { readWorkbook } from '#main/formats/table/workbook';
import { csvRows } from '#shared/csv';

const tableOf = (name, keys, rows) => ({ name, columns: keys.map((key) => ({ key })), rows });
const bytesOf = async (...tables) => Buffer.from((await workbookFile('a.xlsx', tables)).files[0].bytes);

it('writes a workbook whose cells read back in their places', async () => {
  const keys = range(705).map((i) => `c${i}`);
  const [wide, mixed] = readWorkbook(
    await bytesOf(
      tableOf('wide', keys, [range(705)]),
      tableOf(
        'mixed',
        ['a', 'b', 'c'],
        [
          ['<Ω & "x">', null, 1e-7],
          ['a', -0.25, '=1+1'],
        ],
      ),
    ),
  );
  expect(wide.rows).toEqual([keys, range(705).map(String)]);
  expect(mixed.label).toContain('mixed');
  expect(mixed.rows.slice(1)).toEqual([
    ['<Ω & "x">', '', '1e-7'],
    ['a', '-0.25', '=1+1'],
  ]);
});

it('stores what looks like a formula in the format of text, and a flag as a flag', async () => {
  const parts = unzipSync(await bytesOf(tableOf('t', ['a', 'b'], [['=1+1', true]])));
  const sheet = strFromU8(parts['xl/worksheets/sheet1.xml']);
  expect(sheet).toContain('<c r="B2" t="b"><v>1</v>');
  const formats = /<cellXfs.*/.exec(strFromU8(parts['xl/styles.xml']))[0].match(/<xf [^>]*>/g);
  expect(formats[/r="A2" s="(\d)"/.exec(sheet)[1]]).toContain('numFmtId="49"');
});

it('writes CSV rows as Papa Parse does', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,;"\n\r\t=-@é') });
  const rows = fc.array(
    fc.array(fc.oneof(text, fc.double(), fc.boolean(), fc.constant(null)), { minLength: 1 }),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(rows, fc.constantFrom(',', ';', '\t'), (cells, delimiter) => {
      const options = { delimiter, newline: '\n', escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ };
      expect(csvRows(cells, delimiter)).toBe(`${Papa.unparse(cells, options)}\n`);
    }),
    { seed: 4180 },
  );
});

it('rounds a number for the manifest as the first release did, also beside a tie', () => {
  const tails = fc.constantFrom('', '43', '44', '4499', '45', '4951', '49999', '5', '501', '56', '99999');
  const written = fc
    .tuple(fc.integer({ min: -99_999_999, max: 99_999_999 }), tails, fc.integer({ min: -20, max: 3 }))
    .map(([digits, tail, power]) => Number(`${digits}.${tail}e${power}`));
  const property = fc.property(
    fc.oneof(written, fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer()),
    (value) => {
      expect(comparedText(value)).toBe(Number(value.toFixed(10)).toPrecision(8));
    },
  );
  fc.assert(property, { seed: 2, numRuns: 20_000 });
});
