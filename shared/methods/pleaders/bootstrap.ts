import { deviation, range } from 'd3-array';
import { fitLine } from '#shared/numeric/line';
import type { Random } from '#shared/numeric/random';
import type { PleadersValues } from './parameters';

const NORMAL_95 = 1.96;

/** Draws the mean and variance of `logs` resampled in circular blocks, as neighbouring leaders share cells. */
function blockSampler(logs: Float64Array, longest: number, random: Random): () => [number, number] {
  const count = logs.length;
  const length = Math.min(longest, Math.ceil(count / 2));
  const sums = new Float64Array(2 * count + 1);
  const squares = new Float64Array(2 * count + 1);
  for (let k = 0; k < 2 * count; k++) {
    sums[k + 1] = sums[k] + logs[k % count];
    squares[k + 1] = squares[k] + logs[k % count] ** 2;
  }
  return () => {
    let sum = 0;
    let square = 0;
    for (let left = count; left > 0; left -= length) {
      const from = Math.floor(random() * count);
      const to = from + Math.min(length, left);
      sum += sums[to] - sums[from];
      square += squares[to] - squares[from];
    }
    return [sum / count, square / count - (sum / count) ** 2];
  };
}

/** Half-widths of the 95% intervals of c1 and c2, from a block bootstrap of each fitted octave's ln(leader). */
export function bootstrapMargins(
  logs: Float64Array[],
  { j1, j2, moments, resamples }: PleadersValues,
  random: Random,
): { c1: number; c2: number } {
  const octaves = range(j1, j2 + 1);
  const logScales = octaves.map((j) => j * Math.LN2);
  const samplers = octaves.map((j) => blockSampler(logs[j - 1], 2 * moments, random));
  const draws = range(resamples).map(() => samplers.map((draw) => draw()));
  const margin = (cumulant: 0 | 1): number =>
    NORMAL_95 *
    (deviation(
      draws,
      (draw) =>
        fitLine(
          logScales,
          draw.map((pair) => pair[cumulant]),
        ).slope,
    ) ?? NaN);
  return { c1: margin(0), c2: margin(1) };
}
