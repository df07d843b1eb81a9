// A window's coefficients: S(j) for j = 1…J, then S(j1, j2) for j1 < j2 ≤ J, by j1 and then j2. All in bpm.

export function coefficientCount(octaves: number): number {
  return (octaves * (octaves + 1)) / 2;
}

/** J, the coarsest octave. */
export function octaveCount(coefficients: Float64Array): number {
  return (Math.sqrt(8 * coefficients.length + 1) - 1) / 2;
}

export function secondOrderIndex(octaves: number, j1: number, j2: number): number {
  return j1 * octaves - (j1 * (j1 - 1)) / 2 + (j2 - j1 - 1);
}

/** S(j), eq. 1. The averaging filter has negative lobes, so it can be ≤ 0. */
export function firstOrder(coefficients: Float64Array, j: number): number {
  return coefficients[j - 1];
}

/** S(j1, j2) / S(j1), eq. 3; NaN where S(j1) ≤ 0. */
export function normalisedSecondOrder(coefficients: Float64Array, j1: number, j2: number): number {
  const first = firstOrder(coefficients, j1);
  return first > 0 ? coefficients[secondOrderIndex(octaveCount(coefficients), j1, j2)] / first : NaN;
}

/** The time scale 2^j / rate of an octave, and the band that it passes. */
export function octaveScale(j: number, rateHz: number): { seconds: number; lowHz: number; highHz: number } {
  return { seconds: 2 ** j / rateHz, lowHz: rateHz / 2 ** (j + 1), highHz: rateHz / 2 ** j };
}
