import type { ReadOptions } from '#shared/import/options';
import { isUnit, wordsOf } from '../names';

export type DecimalMark = NonNullable<ReadOptions['decimal']>;

const MISSING =
  /^(|[-–—.?]|--+|n\.?[ad]\.?|n\/a|<na>|-?nan|nat|null|none|nil|missing|unknown|lost|\\N|#[\p{L}/0]+[!?]?|[+-]?inf(inity)?)$/iu;
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.' ]\d{3})+(,\d*)?$/,
};
/** 1.234 and 1,234: a decimal or a thousand. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_UNIT = /^([+-]?[\d.,' ]*\d) ?([\p{L}%][\p{L}/ .]*)$/u;
const SAMPLE_SIZE = 5000;

/** Blank, NA, NaN, a dash, a spreadsheet error and the like. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** Splits "420 ms" into its digits and its unit, with full-width digits and a true minus made plain. */
export function splitUnit(cell: string): { digits: string; unit: string } {
  const typed = cell.slice(0, 100).normalize('NFKC').replace(/^[−–]/, '-').replaceAll('’', "'");
  // Spreadsheets' accounting formats write a negative number as (2.5) or 2.5-.
  const plain = typed.replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2');
  const [, digits, unit] = WITH_UNIT.exec(plain) ?? [];
  return digits && (unit === '%' || isUnit(wordsOf(unit)))
    ? { digits, unit: wordsOf(unit) }
    : { digits: plain, unit: '' };
}

/** NaN for a missing value, null for text that is no number. */
export function parseNumber(cell: string, mark: DecimalMark): number | null {
  let plain = cell;
  if (mark === 'comma' || !PLAIN.test(cell)) {
    if (isMissing(cell)) return NaN;
    const { digits } = /^[\d,]+$/.test(cell) ? { digits: cell } : splitUnit(cell);
    const ungrouped = GROUPED[mark].test(digits)
      ? digits.replace(mark === 'point' ? /[,' ]/g : /[.' ]/g, '')
      : digits;
    // What is left of either mark is a decimal: sheets typed by several people mix them.
    plain = ungrouped.replace(',', '.');
    if (!PLAIN.test(plain)) return null;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : NaN;
}

export function isNumber(cell: string): boolean {
  return (
    /\p{Nd}/u.test(cell) &&
    !isMissing(cell) &&
    (parseNumber(cell, 'point') ?? parseNumber(cell, 'comma')) !== null
  );
}

export function couldBeThousands(cell: string): boolean {
  return EITHER_WAY.test(splitUnit(cell).digits);
}

export function spread<Item>(items: Item[], count: number): Item[] {
  const stride = Math.ceil(items.length / count);
  // An odd stride does not fall in step with a pattern of 2 or 4 rows.
  return stride <= 1 ? items : items.filter((_, i) => i < 50 || i % (stride | 1) === 0);
}

/** The mark that the cells prove, by one that can be read in one way only. */
export function provenMark(cells: string[]): DecimalMark | undefined {
  const votes = { point: 0, comma: 0 };
  for (const cell of spread(cells, SAMPLE_SIZE)) {
    if (!/[.,]/.test(cell)) continue;
    const digits = PLAIN.test(cell) ? cell : splitUnit(cell).digits;
    if (EITHER_WAY.test(digits)) continue;
    if (PLAIN.test(digits) || GROUPED.point.test(digits)) votes.point++;
    else if (PLAIN.test(digits.replace(',', '.')) || GROUPED.comma.test(digits)) votes.comma++;
  }
  if (votes.point + votes.comma === 0) return undefined;
  return votes.comma > votes.point ? 'comma' : 'point';
}

/** The decimal mark of one column, given the one that its table proves. */
export function columnMark(cells: string[], tableMark: DecimalMark | undefined): DecimalMark {
  const proven = provenMark(cells);
  if (proven) return proven;
  const sample = spread(cells, SAMPLE_SIZE).map((cell) =>
    /^\d*$/.test(cell) ? cell : splitUnit(cell).digits,
  );
  const open = sample.filter((cell) => EITHER_WAY.test(cell));
  if (open.length === 0) return 'point';
  const [written, other]: DecimalMark[] = open[0].includes(',') ? ['comma', 'point'] : ['point', 'comma'];
  // 420, 842, 1.262: the mark appears just where the numbers pass a thousand.
  const passesThousand =
    sample.some((cell) => /^\d{3}$/.test(cell)) &&
    !sample.some((cell) => /^\d{4,}$/.test(cell)) &&
    open.some((cell) => /^\d[.,]/.test(cell));
  return passesThousand ? other : (tableMark ?? written);
}
