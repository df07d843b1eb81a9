export const FEATURE_KEYS = ['m', 'sigma', 'R', 'h'] as const;
export type FeatureKey = (typeof FEATURE_KEYS)[number];

/** The four features of one window against the scale τ. A value that has no estimate is not finite. */
export interface ScaleCurves extends Record<FeatureKey, number[]> {
  scalesS: number[];
}

const ROWS = ['scalesS', ...FEATURE_KEYS] as const;

export function coefficientsOf(curves: ScaleCurves): Float64Array {
  const coefficients = new Float64Array(ROWS.length * curves.scalesS.length);
  ROWS.forEach((row, place) => coefficients.set(curves[row], place * curves.scalesS.length));
  return coefficients;
}

export function curvesOf(coefficients: Float64Array): ScaleCurves {
  const count = coefficients.length / ROWS.length;
  const [scalesS, m, sigma, R, h] = ROWS.map((_, row) => [
    ...coefficients.subarray(row * count, (row + 1) * count),
  ]);
  return { scalesS, m, sigma, R, h };
}

export function byFeature<Value>(valueOf: (key: FeatureKey) => Value): Record<FeatureKey, Value> {
  return { m: valueOf('m'), sigma: valueOf('sigma'), R: valueOf('R'), h: valueOf('h') };
}

/** `h_2.5s` and the like. The row of scales has no names. */
export function curveNames(coefficients: Float64Array): (string | null)[] {
  const scalesS = [...coefficients.subarray(0, coefficients.length / ROWS.length)];
  return ROWS.flatMap((row) =>
    scalesS.map((scale) => (row === 'scalesS' ? null : `${row}_${Number(scale.toFixed(3))}s`)),
  );
}
