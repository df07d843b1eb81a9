import type { DataTable } from '#shared/export/tables/data-table';
import { sha256 } from './output';

/** Another processor or runtime may differ in the last of a double's digits. */
const [COMPARED_DIGITS, COMPARED_DECIMALS] = [8, 10];
/** By the power of ten that brings a number to its last compared digit. Each is exact. */
const SCALES = Array.from({ length: COMPARED_DECIMALS }, (_, power) => Number(`1e${power}`));
const LEAST_SCALED = 10 ** (COMPARED_DIGITS - 1);

/** Rounded to the decimals and then to the digits, as released manifests have it. */
export function comparedText(value: number): string {
  const size = Math.abs(value);
  let power = 1;
  while (power < SCALES.length && size * SCALES[power] < LEAST_SCALED) power++;
  const scaled = size * SCALES[power];
  const digits = Math.round(scaled);
  // Away from a tie the first rounding changes nothing, and whole numbers are written five times as fast.
  if (!(digits < 10 * LEAST_SCALED && Math.abs(scaled - digits) < 0.44))
    return Number(value.toFixed(COMPARED_DECIMALS)).toPrecision(COMPARED_DIGITS);
  const text = String(digits).padStart(power + 1, '0');
  return `${value < 0 ? '-' : ''}${text.slice(0, -power)}.${text.slice(-power)}`;
}

/** Blind to the order of the rows and to all text, so that an anonymised export has the same. */
export function numbersHash({ columns, rows }: DataTable): string {
  const place = columns.findIndex(({ key }) => key === 'row');
  const lines = rows.map((row) =>
    row.map((cell, i) => (typeof cell === 'number' && i !== place ? comparedText(cell) : '')).join(),
  );
  return sha256(lines.sort().join('\n'));
}
