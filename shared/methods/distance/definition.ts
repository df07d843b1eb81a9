// Roux et al. 2021, "Distance to healthy cardiovascular dynamics from fetal heart rate scale-dependent features…",
// sections 3.2 and 4.3, written to be read beside the paper. Equation numbers are the paper's; "ours" marks a choice
// that it does not make. fast/ gives the same values, and is tested against this file. D (eq. 10 and 11) and the
// sentinel are in rules.ts.
//
// A window is an array x in bpm, NaN where a sample was not measured. The time t and the scale τ count samples.

import { mean, range } from 'd3-array';
import { fmix32 } from '#shared/numeric/random';
import { byFeature, type FeatureKey } from './coefficients';
import type { DistanceValues } from './parameters';

export interface EntropyValues extends Pick<DistanceValues, 'neighbours' | 'minPairs'> {
  /** The monitor's resolution in bpm, at each sample of the window. */
  resolutions: ArrayLike<number>;
}

/**
 * Ours: a block with no larger σ, in bpm, is constant. Equal beat intervals give rates that differ by rounding
 * alone, and dividing by that σ would swamp R.
 */
export const CONSTANT_BPM = 1e-6;

/** ⟨·⟩. NaN where a value is NaN, or there is none. */
function average(values: number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

function standardDeviation(values: number[]): number {
  const centre = average(values);
  return Math.sqrt(average(values.map((value) => (value - centre) ** 2)));
}

/** x_i for i = t − τ + 1 … t. */
function block(x: number[], t: number, tau: number): number[] {
  return x.slice(t - tau + 1, t + 1);
}

/** Eq. 1: m_t(τ) = (1/τ) Σ x_i − x_{t−τ}, in bpm. */
export function localTrend(x: number[], t: number, tau: number): number {
  return average(block(x, t, tau)) - x[t - tau];
}

/** Eq. 3: σ_t(τ), in bpm. It is that of the increments from x_{t−τ}, so it too is NaN where that sample is missing. */
export function localDeviation(x: number[], t: number, tau: number): number {
  return standardDeviation(block(x, t, tau).map((xi) => xi - x[t - tau]));
}

/** Eq. 5: R_t(τ) = m_t(τ) / σ_t(τ). Ours: a constant block has none. */
export function studentRatio(x: number[], t: number, tau: number): number {
  const sigma = localDeviation(x, t, tau);
  return sigma > CONSTANT_BPM ? localTrend(x, t, tau) / sigma : NaN;
}

/** Eq. 2, 4 and 6: the mean over a window's blocks. Ours: those without a value are left out; NaN where all are. */
export function meanOverBlocks(values: ArrayLike<number>): number {
  let sum = 0;
  let count = 0;
  for (let j = 0; j < values.length; j++) {
    if (Number.isNaN(values[j])) continue;
    sum += values[j];
    count++;
  }
  return sum / count;
}

/**
 * Ours: sample i, moved by up to half of `width`, the monitor's resolution in bpm. Rounded rates repeat, and a
 * distance of 0 has no logarithm. The noise is a hash of i, so that a result can be repeated.
 */
export function dithered(bpm: number, i: number, width: number): number {
  return bpm + width * noiseAt(i);
}

export function noiseAt(i: number): number {
  return fmix32(i + 1) / 2 ** 32 - 0.5;
}

/** The digamma function's ψ(n) − ψ(k), for whole n ≥ k. */
function digammaDifference(n: number, k: number): number {
  return range(k, n).reduce((total, i) => total + 1 / i, 0);
}

/**
 * Eq. 8: the Shannon entropy H of n points in d dimensions, in nats. Ours: by the Kozachenko–Leonenko estimator,
 * H = ψ(n) − ψ(k) + d·⟨ln 2r⟩, where r is a point's distance to its k-th neighbour in the maximum norm.
 */
export function entropy(points: number[][], k: number): number {
  const distance = (a: number[], b: number[]): number =>
    a.reduce((largest, ai, i) => Math.max(largest, Math.abs(ai - b[i])), 0);
  // Place 0 of the sorted distances is the point itself.
  const radii = points.map((a) => new Float64Array(points.map((b) => distance(a, b))).sort()[k]);
  const d = points[0].length;
  return digammaDifference(points.length, k) + d * average(radii.map((r) => Math.log(2 * r)));
}

/**
 * Eq. 7: h(τ) = H(x_t, x_{t−τ}) − H(x_t) of the standardised window, in nats. Theiler's prescription keeps the
 * points τ apart, so it is estimated on each of the τ interleaved subsequences, and averaged.
 * Ours: pairs with a missing sample are left out, as is a subsequence with fewer than `minPairs`.
 */
export function entropyRate(x: number[], tau: number, values: EntropyValues): number {
  const { neighbours, minPairs, resolutions } = values;
  const noisy = x.map((bpm, i) => dithered(bpm, i, resolutions[i]));
  const measured = noisy.filter(Number.isFinite);
  const [centre, deviation] = [average(measured), standardDeviation(measured)];
  const z = noisy.map((bpm) => (bpm - centre) / deviation);

  const rates = range(tau)
    .map((offset) => range(offset + tau, z.length, tau).map((t) => [z[t], z[t - tau]]))
    .map((pairs) => pairs.filter((pair) => pair.every(Number.isFinite)))
    .filter((pairs) => pairs.length >= minPairs)
    .map((pairs) => {
      const singles = pairs.map(([zt]) => [zt]);
      return entropy(pairs, neighbours) - entropy(singles, neighbours);
    });
  return mean(rates) ?? NaN;
}

/** m_k(τ), σ_k(τ), R_k(τ) and h_k(τ) of one window: eq. 2, 4, 6 and 7. Its blocks end at t = τ, 2τ, … */
export function featuresAtScale(x: number[], tau: number, values: EntropyValues): Record<FeatureKey, number> {
  const ends = range(tau, x.length, tau);
  return {
    m: meanOverBlocks(ends.map((t) => localTrend(x, t, tau))),
    sigma: meanOverBlocks(ends.map((t) => localDeviation(x, t, tau))),
    R: meanOverBlocks(ends.map((t) => studentRatio(x, t, tau))),
    h: entropyRate(x, tau, values),
  };
}

/** Eq. 9: the long-term features, over the scales `taus`. Ours: the mean, as fits Table 2; the paper prints a sum. */
export function longTermFeatures(
  x: number[],
  taus: number[],
  values: EntropyValues,
): Record<FeatureKey, number> {
  const scales = taus.map((tau) => featuresAtScale(x, tau, values));
  return byFeature((key) => average(scales.map((features) => features[key])));
}
