import FFT from 'fft.js';
import { standardNormal, type Random } from '#shared/numeric/random';

/** `n` samples of a centred stationary Gaussian process, by circulant embedding (Davies and Harte). */
function stationaryGaussian(n: number, covariance: (lag: number) => number, random: Random): Float64Array {
  const size = 2 ** Math.ceil(Math.log2(2 * Math.max(n, 2)));
  const row = new Float64Array(2 * size);
  for (let lag = 0; lag <= size / 2; lag++) row[2 * lag] = row[2 * ((size - lag) % size)] = covariance(lag);

  const fft = new FFT(size);
  const spectrum = new Float64Array(2 * size);
  fft.transform(spectrum, row);

  const normal = standardNormal(random);
  for (let k = 0; k < size; k++) {
    // Rounding can leave an eigenvalue just below zero.
    const amplitude = Math.sqrt(Math.max(0, spectrum[2 * k]) / size);
    spectrum[2 * k] = amplitude * normal();
    spectrum[2 * k + 1] = amplitude * normal();
  }
  fft.transform(row, spectrum);
  return Float64Array.from({ length: n }, (_, i) => row[2 * i]);
}

function accumulate(steps: Float64Array): Float64Array {
  for (let i = 1; i < steps.length; i++) steps[i] += steps[i - 1];
  return steps;
}

/** Fractional Gaussian noise of unit variance, 0 < `hurst` < 1. */
export function fgn(n: number, hurst: number, random: Random): Float64Array {
  const power = (lag: number): number => Math.abs(lag) ** (2 * hurst);
  return stationaryGaussian(n, (lag) => (power(lag + 1) - 2 * power(lag) + power(lag - 1)) / 2, random);
}

/** Fractional Brownian motion whose steps have unit variance. */
export function fbm(n: number, hurst: number, random: Random): Float64Array {
  return accumulate(fgn(n, hurst, random));
}

/**
 * Multifractal random walk: steps fGn·exp(ω), with cov ω = λ² ln(L / (lag + 1)) up to the integral scale L.
 * Its log-cumulant c2 is −λ², and its steps have unit variance.
 */
export function mrw(n: number, hurst: number, lambda2: number, random: Random, scale = n): Float64Array {
  const covariance = (lag: number): number => lambda2 * Math.max(0, Math.log(scale / (lag + 1)));
  const omega = stationaryGaussian(n, covariance, random);
  const variance = covariance(0);
  return accumulate(fgn(n, hurst, random).map((step, i) => step * Math.exp(omega[i] - variance)));
}
