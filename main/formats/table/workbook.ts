import { UserError } from '#shared/errors';
import { fileInMemory, loadFile } from '../files';
import { checkCount, checkFileSize, LIMITS } from '../limits';
import { ForeignFileError } from '../source';
import { zipMembers } from '../zip';

// The values of a SpreadsheetML workbook (ECMA-376, part 1). Not read-excel-file: its time grows with the square
// of the rows, and it did not finish a 48-hour recording.

export interface Sheet {
  label: string;
  rows: string[][];
}

const DAMAGED = 'The workbook is damaged.';
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const DAY_MS = 86_400_000;
const EPOCH_1900_MS = Date.UTC(1899, 11, 30);
const MOST_SHEETS = 1000;
const LONGEST_CELL = 32_767;

function unescape(text: string): string {
  if (!/[&_]/.test(text)) return text;
  return text.replace(
    /&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w{2,4}));|_x([\da-f]{4})_/gi,
    (whole, hex?: string, decimal?: string, name?: string, code?: string) =>
      name
        ? (ENTITIES.get(name) ?? whole)
        : String.fromCodePoint(decimal ? Number(decimal) : parseInt(hex ?? code ?? '', 16)),
  );
}

/** Calls `visit` for each tag, without its prefix and with "/" before a closing one, and the text that it opens. */
function eachTag(xml: string, visit: (tag: string, attributes: string, text: string) => void): void {
  const tags = /<(\/?)(?:\w{1,20}:)?(\w+)(?!\w)([^<>]*)>([^<]*)(?:<!\[CDATA\[(.*?)(?:\]\]>|$))?/gs;
  for (let tag = tags.exec(xml); tag; tag = tags.exec(xml)) {
    const literal = tag[5] ? tag[5].slice(0, LONGEST_CELL).replaceAll('&', '&amp;') : '';
    visit(tag[1] + tag[2], tag[3], tag[3].endsWith('/') ? '' : tag[4] + literal);
  }
}

function attribute(name: string): (attributes: string) => string | undefined {
  const pattern = new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  return (attributes) => {
    const match = pattern.exec(attributes);
    return match ? unescape(match[1] ?? match[2]) : undefined;
  };
}
const [addressOf, typeOf, styleOf, formatIdOf] = ['r', 't', 's', 'numFmtId'].map(attribute);

function sharedStrings(xml: string): string[] {
  const strings: string[] = [];
  let isPhonetic = false;
  eachTag(xml, (tag, _, text) => {
    if (tag === 'si') checkCount(strings.push(''), LIMITS.tableCells, 'cells');
    else if (tag === 'rPh' || tag === '/rPh') isPhonetic = tag === 'rPh';
    else if (tag === 't' && !isPhonetic && strings.length > 0) strings[strings.length - 1] += unescape(text);
  });
  return strings;
}

type Display = 'number' | 'date' | 'elapsed';

/** For each cell style, what its number format makes of a number. */
function displays(xml: string): Display[] {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: Display[] = [];
  let inCellStyles = false;
  eachTag(xml, (tag, attributes) => {
    if (tag === 'numFmt')
      codes.set(formatIdOf(attributes), attribute('formatCode')(attributes)?.slice(0, 255));
    else if (tag === 'cellXfs' || tag === '/cellXfs') inCellStyles = tag === 'cellXfs';
    else if (tag === 'xf' && inCellStyles) {
      const [id, code] = [Number(formatIdOf(attributes)), codes.get(formatIdOf(attributes))];
      const isBuiltInDate =
        (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58 && id !== 48 && id !== 49);
      const isDate =
        code === undefined
          ? isBuiltInDate
          : /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General|Standard/gi, ''));
      styles.push(id === 46 || /\[(h+|m+|s+)\]/i.test(code ?? '') ? 'elapsed' : isDate ? 'date' : 'number');
    }
  });
  return styles;
}

/** Dates and times are counts of days. They become ISO dates, or h:mm:ss. */
function numberText(value: number, display: Display, epochMs: number): string {
  if (display === 'number' || !(Math.abs(value) < 1e6)) return String(value);
  if (value < 0)
    return display === 'elapsed' || value > -1 ? `-${numberText(-value, display, epochMs)}` : String(value);
  const ms = Math.round(value * DAY_MS);
  // A clock that ran past midnight is no date in 1904. `parseMoment` knows it by a year up to 1900.
  const iso = new Date((value < 366 ? EPOCH_1900_MS : epochMs) + ms).toISOString().replace(/(\.000)?Z$/, '');
  return display === 'elapsed' || ms < DAY_MS
    ? Math.floor(ms / 3_600_000) + iso.slice(13)
    : iso.replace(/T00:00:00$/, '');
}

function readRows(
  xml: string,
  cellText: (attributes: string, stored: string) => string,
  countCells: (count: number) => void,
): string[][] {
  const rows: string[][] = [];
  let [cell, stored, column, isPhonetic, isClosed] = ['', '', 0, false, true];
  eachTag(xml, (tag, attributes, text) => {
    if (tag === 'c') {
      const [, letters] = /^([A-Z]{1,3})\d+$/.exec(addressOf(attributes) ?? '') ?? [];
      [cell, stored] = [attributes, ''];
      column = letters
        ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)
        : column + 1;
    } else if (tag === 'v' || (tag === 't' && !isPhonetic)) stored += text;
    else if (tag === '/c') {
      const row = rows.at(-1);
      if (!row || column <= row.length) throw new UserError(DAMAGED);
      if (stored === '') return;
      countCells(column - row.length);
      while (row.length < column - 1) row.push('');
      row.push(cellText(cell, stored));
    } else if (tag === 'row') {
      const number = Number(addressOf(attributes) ?? rows.length + 1);
      if (!(number > rows.length)) throw new UserError(DAMAGED);
      checkCount(number, LIMITS.tableRows, 'rows');
      // An empty row takes about the room of four cells.
      countCells(4 * (number - rows.length - 1));
      while (rows.length < number) rows.push([]);
      column = 0;
    } else if (tag === 'rPh' || tag === '/rPh') isPhonetic = tag === 'rPh';
    else if (tag === 'sheetData' || tag === '/sheetData')
      isClosed = tag[0] === '/' || attributes.endsWith('/');
  });
  if (!isClosed) throw new UserError('The workbook is cut short.');
  return rows;
}

export function readWorkbook(bytes: Buffer): Sheet[] {
  const members = new Map(zipMembers(fileInMemory('', bytes)).map((member) => [member.name, member]));
  if (!members.has('/xl/workbook.xml'))
    throw new ForeignFileError(
      'It is a document or an archive, not an .xlsx workbook. Save a table as .xlsx or CSV.',
    );
  let [unpacked, cells] = [0, 0];
  const part = (target: string | undefined): string => {
    const member = members.get(target?.startsWith('/') ? target : `/xl/${target}`);
    if (!member) throw new UserError(DAMAGED);
    checkFileSize((unpacked += member.size), 'unpacks to');
    return loadFile(member).toString();
  };

  const targets = new Map<string | undefined, string | undefined>();
  const [idOf, roleOf, targetOf] = ['Id', 'Type', 'Target'].map(attribute);
  eachTag(part('_rels/workbook.xml.rels'), (tag, attributes) => {
    if (tag === 'Relationship')
      for (const key of [idOf(attributes), roleOf(attributes)?.replace(/^.*\//s, '/')])
        targets.set(key, targetOf(attributes));
  });
  const optional = (role: string): string => (targets.has(role) ? part(targets.get(role)) : '');
  const [strings, styles] = [sharedStrings(optional('/sharedStrings')), displays(optional('/styles'))];

  const sheets: string[] = [];
  let epochMs = EPOCH_1900_MS;
  eachTag(part('workbook.xml'), (tag, attributes) => {
    if (tag === 'sheet') checkCount(sheets.push(attributes), MOST_SHEETS, 'sheets');
    if (tag === 'workbookPr' && /^(1|true)$/.test(attribute('date1904')(attributes) ?? ''))
      epochMs = Date.UTC(1904, 0, 1);
  });

  const cellText = (attributes: string, stored: string): string => {
    const type = typeOf(attributes) ?? 'n';
    if (type === 'b') return String(stored.trim() === '1');
    if (type !== 's' && type !== 'n') return unescape(stored);
    const value = Number(stored);
    const text =
      type === 's'
        ? strings[value]
        : numberText(value, styles[Number(styleOf(attributes) ?? 0)] ?? 'number', epochMs);
    if (text === undefined) throw new UserError(DAMAGED);
    return type === 'n' && Number.isNaN(value) ? stored : text;
  };
  return sheets.map((sheet) => ({
    label: attribute('name')(sheet) ?? '',
    rows: readRows(part(targets.get(attribute('id')(sheet))), cellText, (count) =>
      checkCount((cells += count), LIMITS.tableCells, 'cells'),
    ),
  }));
}
