// An Office Open XML workbook (ECMA-376), written directly: a cohort has a million cells, of three plain kinds.
import type { Cell } from '#shared/csv';
import { escaped } from '#shared/export/markup';
import type { Written } from '#shared/export/options';
import type { DataTable } from '#shared/export/tables/data-table';
import { zipArchive, zipEntry, type ZipEntry } from './zip';

/** Excel's limits. */
const MOST_ROWS = 1_048_575;
const LONGEST_TEXT = 32_767;
const COLUMN_CHARACTERS = { least: 10, most: 60 };
const SAMPLED_ROWS = 200;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Plain, bold, and in the format of text, which keeps a cell from becoming a formula when it is edited. */
const STYLES = `<styleSheet ${MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/><xf xfId="0" numFmtId="49" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;
const [BOLD, AS_TEXT] = [' s="1"', ' s="2"'];
const LIKE_FORMULA = /^\s*[=+\-@]/;
const FROZEN_HEADINGS =
  '<sheetViews><sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews>';

/** Each text is stored once, and cells hold its place. */
type Texts = Map<string, number>;

/** A, B, … Z, AA, … */
function columnName(index: number): string {
  return (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function cellXml(cell: Cell, place: string, texts: Texts, style?: string): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`;
  if (typeof cell === 'boolean') return `<c r="${place}" t="b"><v>${Number(cell)}</v></c>`;
  if (!texts.has(cell)) texts.set(cell, texts.size);
  return `<c r="${place}"${style ?? (LIKE_FORMULA.test(cell) ? AS_TEXT : '')} t="s"><v>${texts.get(cell)}</v></c>`;
}

function widthsXml({ columns, rows }: DataTable): string {
  const sample = rows.slice(0, SAMPLED_ROWS);
  const widths = columns.map(({ key }, i) => {
    const lengths = sample.map((row) => (typeof row[i] === 'string' ? row[i].length : 0));
    const width = Math.min(
      COLUMN_CHARACTERS.most,
      Math.max(COLUMN_CHARACTERS.least, key.length, ...lengths) + 2,
    );
    return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`;
  });
  return `<cols>${widths.join('')}</cols>`;
}

function* sheetXml(table: DataTable, texts: Texts): Generator<string> {
  const names = table.columns.map((_, i) => columnName(i));
  const rowXml = (cells: Cell[], row: string, style?: string): string => {
    let xml = `<row r="${row}">`;
    for (let i = 0; i < cells.length; i++)
      if (cells[i] !== null) xml += cellXml(cells[i], names[i] + row, texts, style);
    return `${xml}</row>`;
  };
  yield `${XML}<worksheet ${MAIN}>${FROZEN_HEADINGS}${widthsXml(table)}<sheetData>`;
  yield rowXml(
    table.columns.map(({ key }) => key),
    '1',
    BOLD,
  );
  for (let i = 0; i < Math.min(table.rows.length, MOST_ROWS); i++) yield rowXml(table.rows[i], String(i + 2));
  yield '</sheetData></worksheet>';
}

function textsXml(texts: Texts): string {
  const items = [...texts.keys()].map(
    (text) => `<si><t xml:space="preserve">${escaped(text.slice(0, LONGEST_TEXT))}</t></si>`,
  );
  return `<sst ${MAIN}>${items.join('')}</sst>`;
}

interface Part {
  path: string;
  kind: string;
}

function relationsXml(parts: Part[]): string {
  const items = parts.map(
    ({ path, kind }, i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

function typesXml(parts: Part[]): string {
  const items = parts.map(
    ({ path, kind }) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${items.join('')}</Types>`;
}

async function workbookBytes(tables: readonly DataTable[]): Promise<Uint8Array> {
  const texts: Texts = new Map();
  const sheets = tables.map((_, i) => ({ path: `worksheets/sheet${i + 1}.xml`, kind: 'worksheet' }));
  const parts = [
    ...sheets,
    { path: 'styles.xml', kind: 'styles' },
    { path: 'sharedStrings.xml', kind: 'sharedStrings' },
  ];
  const list = tables.map(
    ({ name }, i) => `<sheet name="${escaped(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`,
  );
  const xmlEntry = (path: string, xml: string) => zipEntry(path, [XML, xml]);
  // One after another, as they add to `texts`.
  const filled: ZipEntry[] = [];
  for (const [i, table] of tables.entries())
    filled.push(await zipEntry(`xl/${sheets[i].path}`, sheetXml(table, texts)));
  return zipArchive(
    await Promise.all([
      xmlEntry('[Content_Types].xml', typesXml([{ path: 'workbook.xml', kind: 'sheet.main' }, ...parts])),
      xmlEntry('_rels/.rels', relationsXml([{ path: 'xl/workbook.xml', kind: 'officeDocument' }])),
      xmlEntry(
        'xl/workbook.xml',
        `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${list.join('')}</sheets></workbook>`,
      ),
      xmlEntry('xl/_rels/workbook.xml.rels', relationsXml(parts)),
      xmlEntry('xl/styles.xml', STYLES),
      ...filled,
      xmlEntry('xl/sharedStrings.xml', textsXml(texts)),
    ]),
  );
}

export async function workbookFile(name: string, tables: readonly DataTable[]): Promise<Written> {
  const tooLong = tables.filter(({ rows }) => rows.length > MOST_ROWS);
  return {
    files: [{ name, bytes: await workbookBytes(tables) }],
    warnings: tooLong.map(
      (table) =>
        `A sheet holds only ${MOST_ROWS} rows, so "${table.name}" is cut short in ${name}. Its CSV file is whole.`,
    ),
  };
}
