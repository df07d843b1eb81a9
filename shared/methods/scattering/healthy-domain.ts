import { mean } from 'd3-array';
import type { ResultWindow } from '#shared/analysis/result';
import { medianOf } from '#shared/statistics/ranks';

/** (z1, z2_2). */
export type Exponents = [number, number];

export interface Gaussian {
  mean: Exponents;
  covariance: [[number, number], [number, number]];
}

/** The Gaussian of the reference group, and the Mahalanobis level that bounds the domain. */
export interface HealthyDomain extends Gaussian {
  level: number;
}

/** Null where the window was skipped or lacks either exponent. */
export function exponentsOf({ features }: ResultWindow): Exponents | null {
  const [z1, z2] = [features?.z1, features?.z2_2];
  return typeof z1 === 'number' && typeof z2 === 'number' ? [z1, z2] : null;
}

/** The exponents of the usable windows, oldest first. */
export function usableExponents(windows: readonly ResultWindow[]): Exponents[] {
  return windows.map(exponentsOf).filter((point) => point !== null);
}

/** Mean and sample covariance. Null where the points do not span the plane. */
export function fitGaussian(points: readonly Exponents[]): Gaussian | null {
  if (points.length < 3) return null;
  const centre: Exponents = [mean(points, ([z1]) => z1) ?? NaN, mean(points, ([, z2]) => z2) ?? NaN];
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (const [z1, z2] of points) {
    xx += (z1 - centre[0]) ** 2 / (points.length - 1);
    xy += ((z1 - centre[0]) * (z2 - centre[1])) / (points.length - 1);
    yy += (z2 - centre[1]) ** 2 / (points.length - 1);
  }
  if (!(xx * yy - xy * xy > 1e-9 * xx * yy && Math.min(xx, yy) > 1e-20)) return null;
  return {
    mean: centre,
    covariance: [
      [xx, xy],
      [xy, yy],
    ],
  };
}

function mahalanobis({ covariance: [[xx, xy], [, yy]] }: Gaussian, dx: number, dy: number): number {
  return Math.sqrt((yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy));
}

/** The Mahalanobis distance, or 0 where either exponent is at or below the reference mean. */
export function windowScore(gaussian: Gaussian, [z1, z2]: Exponents): number {
  const [dx, dy] = [z1 - gaussian.mean[0], z2 - gaussian.mean[1]];
  return dx > 0 && dy > 0 ? mahalanobis(gaussian, dx, dy) : 0;
}

/** The median score of the last `lastCount` points, or of all if there are fewer; null without any. */
export function subjectScore(
  gaussian: Gaussian,
  points: readonly Exponents[],
  lastCount: number,
): number | null {
  return medianOf(points.slice(-lastCount).map((point) => windowScore(gaussian, point))) ?? null;
}

/** The quarter of the ellipse at a Mahalanobis `level` that bounds the domain. */
export function levelCurve(gaussian: Gaussian, level: number): Exponents[] {
  const steps = 64;
  const [sd1, sd2] = [Math.sqrt(gaussian.covariance[0][0]), Math.sqrt(gaussian.covariance[1][1])];
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = ((Math.PI / 2) * step) / steps;
    const [dx, dy] = [sd1 * Math.cos(angle), sd2 * Math.sin(angle)];
    const stretch = level / mahalanobis(gaussian, dx, dy);
    return [gaussian.mean[0] + stretch * dx, gaussian.mean[1] + stretch * dy];
  });
}
