import Papa from 'papaparse';

export type Cell = string | number | boolean | null;

export interface Table {
  columns: string[];
  rows: Cell[][];
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers are left alone. */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;

/** RFC 4180 rows, each ending in a line feed. A missing value is an empty cell. */
export function* csvLines(rows: Iterable<Cell[]>, delimiter = ','): Generator<string> {
  // Most cells are numbers or repeat a few texts, so only each new text is searched for what needs quoting.
  const written = new Map<string, string>();
  const fieldOf = (cell: Cell): Cell => {
    if (typeof cell !== 'string') return cell;
    if (!written.has(cell))
      written.set(cell, Papa.unparse([[cell]], { delimiter, escapeFormulae: FORMULA_START }));
    return written.get(cell) ?? '';
  };
  for (const row of rows) yield `${row.map(fieldOf).join(delimiter)}\n`;
}

export function csvRows(rows: Cell[][], delimiter = ','): string {
  return [...csvLines(rows, delimiter)].join('');
}

export function csvText({ columns, rows }: Table): string {
  return csvRows([columns, ...rows]);
}
