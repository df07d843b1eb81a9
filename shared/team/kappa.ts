import { sum } from 'd3-array';
import { Z_95, type Interval } from '#shared/statistics/distributions';

/** 1 − chance agreement is zero but for rounding: everyone used one category. */
const NO_ROOM = 1e-12;

/**
 * Cohen's κ of a square table of counts, rows for one rater and columns for the other, with the large-sample
 * interval of Fleiss, Cohen and Everitt. `linear` gives half credit to neighbours among three ordered classes.
 * Null where it is undefined.
 */
export function cohenKappa(table: number[][], weighting: 'none' | 'linear' = 'none'): Interval | null {
  const n = sum(table.flat());
  if (n === 0) return null;
  const weight = (i: number, j: number): number =>
    weighting === 'linear' ? 1 - Math.abs(i - j) / (table.length - 1) : Number(i === j);
  const overCells = (term: (i: number, j: number) => number): number =>
    sum(table, (row, i) => sum(row, (_, j) => term(i, j)));
  const rows = table.map((row) => sum(row) / n);
  const columns = table.map((_, j) => sum(table, (row) => row[j]) / n);

  const observed = overCells((i, j) => (weight(i, j) * table[i][j]) / n);
  const chance = overCells((i, j) => weight(i, j) * rows[i] * columns[j]);
  if (1 - chance < NO_ROOM) return null;
  const value = (observed - chance) / (1 - chance);

  const margins = (i: number, j: number): number =>
    sum(columns, (share, k) => share * weight(i, k)) + sum(rows, (share, k) => share * weight(k, j));
  const spread = overCells((i, j) => (table[i][j] / n) * (weight(i, j) - margins(i, j) * (1 - value)) ** 2);
  const variance = Math.max(0, spread - (value - chance * (1 - value)) ** 2) / (n * (1 - chance) ** 2);
  const half = Z_95 * Math.sqrt(variance);
  return { value, low: Math.max(-1, value - half), high: Math.min(1, value + half) };
}

/** Fleiss' κ. Each row counts the raters who put one subject in each category; all rows have one total. */
export function fleissKappa(counts: number[][]): number | null {
  const raters = sum(counts.at(0) ?? []);
  if (raters < 2) return null;
  const ratings = raters * counts.length;
  const observed = sum(counts.flat(), (count) => count * (count - 1)) / (ratings * (raters - 1));
  const chance = sum(counts[0], (_, j) => (sum(counts, (row) => row[j]) / ratings) ** 2);
  return 1 - chance < NO_ROOM ? null : (observed - chance) / (1 - chance);
}
