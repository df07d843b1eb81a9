import path from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromWire, toWire } from '#shared/api/wire';
import { csvText } from '#shared/csv';
import { safeFileName } from '#shared/file-name';

it('keeps formulas in CSV as text, and negative numbers as numbers', () => {
  const rows = [
    ['=1+1', -2],
    ['@x\ny', null],
    [' +3', true],
    ['a,"b"', 0],
  ];
  expect(csvText({ columns: ['a', 'b'], rows })).toBe(
    `a,b\n"'=1+1",-2\n"'@x\ny",\n"' +3",true\n"a,""b""",0\n`,
  );
});

it('makes any text one file name inside its folder', () => {
  expect(['../../x', 'NUL.csv', '', '..', `${'é'.repeat(300)}.svg`].map(safeFileName)).toEqual([
    '__.._x',
    '_NUL.csv',
    '_',
    '_',
    `${'é'.repeat(60)}.svg`,
  ]);
  const piece = fc.constantFrom('.', '..', '/', '\\', ':', ' ', '\0', 'a', '😀', 'C:');
  const property = fc.property(fc.string({ unit: piece, maxLength: 300, size: 'max' }), (text) => {
    const name = safeFileName(text);
    expect(path.posix.dirname(path.posix.join('/to', name))).toBe('/to');
    expect(path.win32.dirname(path.win32.join('C:\\to', name))).toBe('C:\\to');
    expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
  });
  fc.assert(property, { seed: 2 });
});

it('carries signals, bytes and maps between window and host unchanged', () => {
  const message = {
    a: 'x',
    values: Float64Array.of(1, NaN, -0.25, 9).subarray(1),
    bytes: Uint8Array.of(1),
    map: new Map([['__proto__', [1]]]),
  };
  expect(fromWire(toWire(message))).toEqual(message);
});
