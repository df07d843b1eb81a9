import type { Cell } from '#shared/csv';
import { CAVEAT_CODES } from '#shared/reasons/of-signals';
import type { Row } from '#shared/study/tables';

export interface ColumnInfo {
  key: string;
  type: 'number' | 'text' | 'boolean';
  unit: string;
  description: string;
}

export interface Column<Item> extends ColumnInfo {
  of(item: Item): Cell | undefined;
}

/** One row an observation, one column a variable. */
export interface DataTable {
  /** Of its file and of its sheet. */
  name: string;
  description: string;
  columns: ColumnInfo[];
  rows: Cell[][];
}

type Read<Item> = Column<Item>['of'];

export function text<Item>(key: string, description: string, of: Read<Item>): Column<Item> {
  return { key, type: 'text', unit: '', description, of };
}

export function flag<Item>(key: string, description: string, of: Read<Item>): Column<Item> {
  return { key, type: 'boolean', unit: '', description, of };
}

export function number<Item>(key: string, unit: string, description: string, of: Read<Item>): Column<Item> {
  return { key, type: 'number', unit, description, of };
}

export function recordingColumn<Item extends { recording: string }>(): Column<Item> {
  return text('recording', 'The id of the recording.', ({ recording }) => recording);
}

export function simulatedColumn<Item extends { recording: string }>(
  recordings: readonly Row<'recordings'>[],
): Column<Item> {
  const simulated = new Set(recordings.filter((row) => row.simulated).map(({ id }) => id));
  return flag('simulated', 'True where the recording is simulated.', ({ recording }) =>
    simulated.has(recording),
  );
}

function cellOf(value: Cell | undefined): Cell {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  return value === undefined || value === '' ? null : value;
}

export function dataTable<Item>(
  name: string,
  description: string,
  items: readonly Item[],
  columns: Column<Item>[],
): DataTable {
  return { name, description, columns, rows: items.map((item) => columns.map(({ of }) => cellOf(of(item)))) };
}

export function dictionaryOf(tables: readonly DataTable[]): DataTable {
  const entries = tables.flatMap(({ name, columns }) =>
    columns.map((column) => ({ ...column, table: name })),
  );
  return dataTable('dictionary', 'What every column means. An empty cell is a missing value.', entries, [
    text('table', 'The file or sheet.', ({ table }) => table),
    text('column', 'The name of the column.', ({ key }) => key),
    text('type', 'number, text or boolean.', ({ type }) => type),
    text('unit', 'Empty for a pure number.', ({ unit }) => unit),
    text('description', 'Its meaning.', ({ description }) => description),
  ]);
}

export function caveatsColumn<Item>(
  recordings: readonly Row<'recordings'>[],
  idOf: (item: Item) => string,
): Column<Item> {
  const codes = new Map(recordings.map(({ id, caveats }) => [id, caveats.join('; ')]));
  return text(
    'signal_caveats',
    `What casts doubt on the recording's signal, parted by semicolons: ${CAVEAT_CODES.join(', ')}.`,
    (item) => codes.get(idOf(item)) || undefined,
  );
}
