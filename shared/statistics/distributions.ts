import gammainc from '@stdlib/math-base-special-gammainc';
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';

/** An estimate with its 95% interval. */
export interface Interval {
  value: number;
  low: number;
  high: number;
}

export const Z_95 = normalQuantile(0.975, 0, 1);

export function twoSidedNormalP(z: number): number {
  return 2 * normalCdf(-Math.abs(z), 0, 1);
}

/** The upper tail itself: 1 − CDF would round a very small p to 0. */
export function chiSquaredP(statistic: number, degrees: number): number {
  return gammainc(statistic / 2, degrees / 2, true, true);
}
