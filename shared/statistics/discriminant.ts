import { mean } from 'd3-array';

export type Point = readonly [number, number];

/** `weights · point + offset` is 0 midway between the group means, and counts within-group standard deviations. */
export interface Discriminant {
  weights: [number, number];
  offset: number;
}

/** Fisher's linear discriminant, rising towards the cases. Null where the points do not span the plane. */
export function fitDiscriminant(cases: readonly Point[], controls: readonly Point[]): Discriminant | null {
  const degrees = cases.length + controls.length - 2;
  let xx = 0;
  let xy = 0;
  let yy = 0;
  const [high, low] = [cases, controls].map((points) => {
    const centre = [0, 1].map((axis) => mean(points, (point) => point[axis]) ?? NaN);
    for (const [x, y] of points) {
      xx += (x - centre[0]) ** 2 / degrees;
      xy += ((x - centre[0]) * (y - centre[1])) / degrees;
      yy += (y - centre[1]) ** 2 / degrees;
    }
    return centre;
  });
  const determinant = xx * yy - xy * xy;
  const [dx, dy] = [high[0] - low[0], high[1] - low[1]];
  const [wx, wy] = [(yy * dx - xy * dy) / determinant, (xx * dy - xy * dx) / determinant];
  const separation = Math.sqrt(wx * dx + wy * dy);
  if (!(determinant > 1e-9 * xx * yy && separation > 0)) return null;
  return {
    weights: [wx / separation, wy / separation],
    offset: -(wx * (high[0] + low[0]) + wy * (high[1] + low[1])) / 2 / separation,
  };
}
