import { max, sum } from 'd3-array';
import type { TextTable } from '#shared/export/document';
import { textWidth } from './fonts';

export const CELL_SIZE = 7.5;
export const CELL_PADDING = 3.5;
/** A cell of text wraps rather than ask for more than this, in points. */
const MOST_DEMANDED = 78;

/** Some of a table's columns, by index, with their widths in points. */
export type Slice = { index: number; width: number }[];

function demandsOf({ columns, rows }: TextTable): { index: number; least: number; most: number }[] {
  const widest = (texts: string[], weight?: 'Semibold'): number =>
    max(texts, (text) => textWidth(text, CELL_SIZE, weight)) ?? 0;
  return columns.map(({ label, numeric }, index) => {
    const cells = widest(rows.map((row) => row[index]));
    const least = Math.max(
      numeric ? cells : Math.min(cells, MOST_DEMANDED),
      Math.min(widest(label.split(' '), 'Semibold'), MOST_DEMANDED),
    );
    // A heading may take two lines before a cell has to.
    const most = Math.max(least, cells, 0.6 * widest([label], 'Semibold'));
    return { index, least: least + 2 * CELL_PADDING + 0.1, most: most + 2 * CELL_PADDING + 0.1 };
  });
}

/** A table too wide for `room` goes on in further slices, each of which repeats the first column. */
export function slicesOf(table: TextTable, room: number): Slice[] {
  const [first, ...others] = demandsOf(table);
  const slices = [[first]];
  for (const column of others) {
    const last = slices[slices.length - 1];
    if (last.length > 1 && sum(last, ({ least }) => least) + column.least > room)
      slices.push([first, column]);
    else last.push(column);
  }
  return slices.map((columns) => {
    const [leastSum, mostSum] = [sum(columns, ({ least }) => least), sum(columns, ({ most }) => most)];
    const granted = Math.min(1, (room - leastSum) / (mostSum - leastSum || 1));
    const spare = Math.max(0, room - mostSum) / columns.length;
    return columns.map(({ index, least, most }) => ({
      index,
      width: least + granted * (most - least) + spare,
    }));
  });
}
