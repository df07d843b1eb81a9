import Papa from 'papaparse';
import { UserError } from '#shared/errors';
import { checkCount, LIMITS } from '../limits';
import type { Reading } from '../source';
import { isMissing, isNumber, spread } from './numbers';
import { decodeText } from './text';

const SPACES = ' ';
/** Stands for the separator of a file with one column. */
const NO_SEPARATOR = '\x1f';
const SEPARATOR_NAMES = new Map([
  ['\t', 'tab'],
  [';', 'semicolon'],
  ['|', 'bar'],
  [',', 'comma'],
  [SPACES, 'spaces'],
  [NO_SEPARATOR, 'none'],
]);
const SAMPLE_CHARACTERS = 200_000;

/** Keeps quoted text, a name with its "(unit)" and a date with its time together. */
function splitAtSpaces(line: string): string[] {
  const cells = line.match(/"[^"]*"|\d+[-/.]\d+[-/.]\d+ \d+:\S+|\S+(?: [([][^\s)\]]*[)\]])?/g) ?? [];
  return cells.map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

/** "150,25" on every line is one number or two. */
function isOneColumnWithCommas(lines: string[]): boolean {
  const first = lines.findIndex((line) => /^\d/.test(line));
  const body = lines.slice(first).filter((line) => /^\d/.test(line));
  if (first < 0 || !body.every(isNumber)) return false;
  if (first > 0 && /[^,],[^,]/.test(lines[first - 1])) return false;
  const decimals = body.map((line) => line.split(',')[1]);
  return (
    decimals.some((digits) => digits === undefined || /^0\d/.test(digits)) ||
    (decimals.every((digits) => /^(0|25|50?|75)$/.test(digits)) && new Set(decimals).size > 1) ||
    body.every((line) => /^[01],/.test(line)) ||
    (first > 0 && decimals.every((digits) => digits.length > 3))
  );
}

function detectSeparator(text: string): string {
  const head = text.slice(0, SAMPLE_CHARACTERS).split('\n');
  if (text.length > SAMPLE_CHARACTERS && head.length > 1) head.pop();
  const lines = spread(
    head.map((line) => line.replace(/^ +| +$/g, '')).filter((line) => line.trim() && !/^[#%]/.test(line)),
    300,
  );

  const fit = (separator: string): number => {
    const rows = Papa.parse<string[]>(lines.join('\n'), { delimiter: separator, newline: '\n' }).data;
    const counts = new Map<number, number>();
    for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    const split = [...counts.values()].reduce((sum, count) => sum + count, 0);
    return (split + Math.max(0, ...counts.values()) / 4) / Math.max(1, rows.length);
  };
  const fits = ['\t', ';', '|', ','].map((separator) => ({ separator, fit: fit(separator) }));
  const best = fits.reduce((a, b) => (b.fit > a.fit ? b : a));
  if (best.separator !== ',' && best.fit > 0.4) return best.separator;

  const isValue = (cell: string): boolean =>
    !/^,|,$/.test(cell) && (isNumber(cell) || isMissing(cell) || /^[\d/. -]*\d:[\d:.,]+$/.test(cell));
  const spaced = lines
    .map(splitAtSpaces)
    .filter((cells) => cells.filter(isValue).length > 1 && (best.fit <= 0.4 || cells.every(isValue)));
  const groupsThousands =
    lines.some((line) => /^\d{1,3}$/.test(line)) && spaced.every((cells) => isNumber(cells.join(' ')));
  if (spaced.length >= lines.length / 2 && !groupsThousands) return SPACES;
  return best.fit > 0.4 && !isOneColumnWithCommas(lines) ? ',' : NO_SEPARATOR;
}

/** Counts before parsing, since each cell costs far more memory than its text. */
function checkSize(text: string, separator: string): void {
  const code = separator.charCodeAt(0);
  let [rows, cells, inRow] = [0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    const character = text.charCodeAt(i);
    if (character === 10) {
      checkCount(++rows, LIMITS.tableRows, 'rows');
      inRow = 0;
    } else if (character === code && (separator !== SPACES || text.charCodeAt(i - 1) !== code)) {
      checkCount(++cells + rows, LIMITS.tableCells, 'cells');
      // A single line may be a whole series.
      if (rows > 1) checkCount(++inRow, LIMITS.tableColumns, 'columns');
    }
  }
}

function splitRows(text: string, separator: string): string[][] {
  if (separator === SPACES)
    return text.split('\n').map((line) => splitAtSpaces(line.replace(/^[#%] ?(?=.* .* )/, '#')));
  // Papa takes a quote for one only where it opens the cell.
  const tidy =
    text.includes(`${separator} "`) && !text.includes(`${separator}"`)
      ? text.replaceAll(`${separator} "`, `${separator}"`)
      : text;
  const { data, errors } = Papa.parse<string[]>(tidy, { delimiter: separator, newline: '\n' });
  const unclosed = errors.find(({ code }) => code === 'MissingQuotes');
  if (unclosed)
    throw new UserError(
      `A quotation mark in row ${(unclosed.row ?? 0) + 1} is never closed, so the file may be cut short.`,
    );
  return data;
}

/** The cells of a text table, a row for each line. */
export function readDelimited(
  bytes: Buffer,
  { options, detected, warnings }: Reading,
): { rows: string[][]; separator: string } {
  const { text: whole, encoding, guessed } = decodeText(bytes, options.encoding);
  if (guessed)
    warnings.add(
      `Its text encoding is not marked, and was taken to be ${encoding}. Check any accented letters.`,
    );
  // Excel's "sep=" line and the fence of a pasted block become empty lines, which keeps the row numbers.
  const declared = /^"?sep=(.)"?[,;]*\n/i.exec(whole);
  const text = whole.slice(declared ? declared[0].length - 1 : 0).replace(/^```\w*$/gm, '');
  const separator = declared && declared[1] !== '"' ? declared[1] : detectSeparator(text);
  Object.assign(detected, { encoding, separator: SEPARATOR_NAMES.get(separator) ?? separator });
  checkSize(text, separator);
  return { rows: splitRows(text, separator), separator };
}
