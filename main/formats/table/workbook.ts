import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { messageOf, UserError } from '#shared/errors';
import { asBuffer, fileInMemory, loadFile } from '../files';
import { checkCount, checkFileSize, LIMITS } from '../limits';
import { ForeignFileError } from '../source';
import { zipMembers } from '../zip';

export interface Sheet {
  label: string;
  rows: string[][];
}

const ROW_OR_CELL = /<(?:[^\s<>:]{1,20}:)?(row|c)(?![\w:])((?:[^<>"']|"[^"]{0,500}"|'[^']{0,500}'){0,500})/g;
const ADDRESS = /(?<![\w-])r\s*=\s*(?:["']([A-Z]{0,3})(\d{1,8})["'])?/g;

/** The library fills the whole rectangle up to the furthest address, however few cells there are. */
function checkExtent(xml: Buffer): number {
  let [rows, columns] = [0, 1];
  for (const [, tag, attributes] of xml.toString('latin1').matchAll(ROW_OR_CELL)) {
    if (tag === 'row') rows++;
    ADDRESS.lastIndex = 0;
    for (let address = ADDRESS.exec(attributes); address; address = ADDRESS.exec(attributes)) {
      const [, letters, digits] = address;
      if (!digits) throw new UserError('The workbook is damaged: a cell has no proper address.');
      let column = 0;
      for (let i = 0; i < letters.length; i++) column = 26 * column + letters.charCodeAt(i) - 64;
      rows = Math.max(rows, Number(digits));
      // A cell that has only a format takes no room.
      if (!attributes.endsWith('/')) columns = Math.max(columns, column);
    }
  }
  checkCount(rows, LIMITS.tableRows, 'rows');
  return rows * columns;
}

function textOf(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? '');
  return Number.isNaN(cell.getTime()) ? '#VALUE!' : cell.toISOString().replace(/(T00:00:00)?(\.000)?Z$/, '');
}

export async function readWorkbook(bytes: Buffer): Promise<Sheet[]> {
  const members = zipMembers(fileInMemory('', bytes)).filter(({ name }) => /\.(xml|rels)$/.test(name));
  if (!members.some(({ name }) => name === '/xl/workbook.xml'))
    throw new ForeignFileError(
      'It is a document or an archive, not an .xlsx workbook. Save a table as .xlsx or CSV.',
    );
  checkFileSize(
    members.reduce((sum, { size }) => sum + size, 0),
    'unpacks to',
  );

  // Unpacked here, within the limits, and handed on uncompressed.
  const parts = members.map((member) => [member.name.slice(1), loadFile(member)] as const);
  const cells = parts.reduce((sum, [, xml]) => sum + (xml.includes('sheetData') ? checkExtent(xml) : 0), 0);
  checkCount(cells, LIMITS.tableCells, 'cells');
  try {
    const sheets = await readXlsxFile(asBuffer(zipSync(Object.fromEntries(parts), { level: 0 })));
    return sheets.map(({ sheet, data }) => ({ label: sheet, rows: data.map((row) => row.map(textOf)) }));
  } catch (error) {
    throw new UserError(`The workbook is damaged (${messageOf(error).slice(0, 200)}).`);
  }
}
