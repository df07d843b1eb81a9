import { max, sum } from 'd3-array';
import type { Evaluation } from '#shared/scores/evaluation';
import { textTable, type ResultTable } from '#shared/sections/result-table';
import { noticesOf } from './notices';
import { tableSectionsOf } from './sections/index';

const LINE_LENGTH = 100;

function wrap(text: string): string {
  return text.replace(new RegExp(`(.{1,${LINE_LENGTH}})(?: +|$)`, 'g'), '$1\n');
}

function tableText(table: ResultTable): string {
  const { columns, rows } = textTable(table);
  const widths = columns.map((label, i) => Math.max(label.length, max(rows, (row) => row[i].length) ?? 0));
  const line = (cells: string[]): string =>
    cells
      .map((cell, i) =>
        table.columns[i].format === 'text' ? cell.padEnd(widths[i]) : cell.padStart(widths[i]),
      )
      .join('  ')
      .trimEnd();
  const rule = '-'.repeat(sum(widths) + 2 * (widths.length - 1));
  return `${[table.title, line(columns), rule, ...rows.map(line)].join('\n')}\n${wrap(table.caption ?? '')}`;
}

/** What `partum evaluate` prints: every note and table. */
export function evaluationText(evaluation: Evaluation): string {
  const sections = tableSectionsOf(evaluation).flatMap(({ title, blocks }) => [
    `${title}\n${'='.repeat(title.length)}\n`,
    ...blocks().flatMap((block) => {
      if ('note' in block) return wrap(`${block.isCaveat ? 'Caveat: ' : ''}${block.note}`);
      return 'table' in block ? tableText(block.table) : [];
    }),
  ]);
  return [...noticesOf(evaluation).map(wrap), ...sections].join('\n');
}
