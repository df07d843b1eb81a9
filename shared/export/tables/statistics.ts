import type { Table } from '#shared/csv';
import { cellText, numericTable, type ResultCell, type ResultTable } from '#shared/sections/result-table';
import type { Block, Section } from '#shared/sections/section';
import { stampOf, type Provenance } from '../content';
import { dataTable, flag, number, text, type DataTable } from './data-table';

/** A section of the cohort's results, built. */
export interface BuiltSection {
  id: string;
  title: string;
  blocks: Block[];
}

export function builtSections(sections: readonly Section[]): BuiltSection[] {
  return sections.map(({ id, title, blocks }) => ({ id, title, blocks: blocks() }));
}

interface Entry {
  section: string;
  table?: string;
  row?: number;
  label?: string;
  column: string;
  cell: ResultCell;
}

function entriesOf(section: string, block: Block): Entry[] {
  if ('note' in block) return [{ section, column: 'note', cell: block.note }];
  if ('figure' in block) return [];
  const { id, columns, rows } = block.table;
  return rows.flatMap(([first, ...cells], row) =>
    cells.map((cell, i) => ({
      section,
      table: id,
      row: row + 1,
      label: cellText(first, columns[0].format),
      column: columns[i + 1].label,
      cell,
    })),
  );
}

/** Every cell of every result table, so that the columns are the same whatever the study. */
export function statisticsTable(
  sections: readonly BuiltSection[],
  { simulated, figoComputed, figoBy }: Provenance,
): DataTable {
  const entries = sections.flatMap(({ id, blocks }) => blocks.flatMap((block) => entriesOf(id, block)));
  const interval = ({ cell }: Entry) => (typeof cell === 'object' ? cell : null);
  const isText = ({ cell }: Entry): boolean => typeof cell === 'string' || typeof cell === 'boolean';
  return dataTable('statistics', 'One row for each cell of each result table, and for each note.', entries, [
    text('section', 'The section of the report.', ({ section }) => section),
    text('table', 'The table, as named in the folder "results".', ({ table }) => table),
    number('row', '', 'The row of that table, from 1.', ({ row }) => row),
    text('label', 'The first cell of that row.', ({ label }) => label),
    text('column', 'The heading of the column.', ({ column }) => column),
    number(
      'value',
      '',
      'Unrounded. Shares run from 0 to 1, and times of the clock are in seconds.',
      (entry) => (typeof entry.cell === 'number' ? entry.cell : interval(entry)?.value),
    ),
    number(
      'low',
      '',
      'The low end of the 95% interval, or of the range that the table names.',
      (entry) => interval(entry)?.low,
    ),
    number('high', '', 'Its high end.', (entry) => interval(entry)?.high),
    text('text', 'The cell or note, where it is not a number.', (entry) =>
      isText(entry) ? cellText(entry.cell, 'text') : null,
    ),
    flag('simulated', 'True where the results rest on simulated recordings.', () => simulated),
    flag('figo_computed', 'True where FIGO groups rest on the computed class.', () => figoComputed),
    text('figo_by', 'Which computed class that is: guideline or panel.', () => figoBy),
  ]);
}

export function resultTablesOf(sections: readonly BuiltSection[]): ResultTable[] {
  return sections.flatMap(({ blocks }) => blocks.flatMap((block) => ('table' in block ? block.table : [])));
}

/** A table that stands alone in a file says in a first column that it is simulated or computed. */
export function stamped({ columns, rows }: Table, provenance: Provenance): Table {
  const stamp = stampOf(provenance);
  return stamp
    ? { columns: ['caveat', ...columns], rows: rows.map((row) => [stamp, ...row]) }
    : { columns, rows };
}

export function standaloneTable(table: ResultTable, provenance: Provenance): Table {
  return stamped(numericTable(table), provenance);
}
