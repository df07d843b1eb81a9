import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import { deviation, mean, quantileSorted } from 'd3-array';
import type { Interval } from './distributions';

/** The mean with Student's interval; null with fewer than two values. */
export function meanInterval(values: readonly number[]): Interval | null {
  const [value, sd] = [mean(values), deviation(values)];
  if (value === undefined || sd === undefined) return null;
  const half = (tQuantile(0.975, values.length - 1) * sd) / Math.sqrt(values.length);
  return { value, low: value - half, high: value + half };
}

export interface Box {
  lowWhisker: number;
  q1: number;
  median: number;
  q3: number;
  highWhisker: number;
}

/** Tukey's box: whiskers reach the furthest values within 1.5 interquartile ranges. `values` may not be empty. */
export function boxOf(values: readonly number[]): Box {
  const sorted = [...values].sort((a, b) => a - b);
  const [q1, median, q3] = [0.25, 0.5, 0.75].map((share) => quantileSorted(sorted, share) ?? NaN);
  const inside = sorted.filter((value) => value >= q1 - 1.5 * (q3 - q1) && value <= q3 + 1.5 * (q3 - q1));
  return { lowWhisker: inside[0], q1, median, q3, highWhisker: inside[inside.length - 1] };
}
