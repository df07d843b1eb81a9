import FFT from 'fft.js';
import { fitLine } from '#shared/numeric/line';
import { meanOver } from '#shared/numeric/series';
import { GRID_HZ } from './trace';

/** 64 s. */
const SEGMENT = 256;
const LEAST_MEASURED = 0.95;
export const BIN_HZ = GRID_HZ / SEGMENT;

const PLACES = Float64Array.from({ length: SEGMENT }, (_, i) => i);
const HANN = PLACES.map((i) => Math.sin((Math.PI * i) / SEGMENT) ** 2);
const HANN_ENERGY = (3 * SEGMENT) / 8;

export interface Spectrum {
  /** bpm²/Hz at 0, `BIN_HZ`, … 2 Hz. */
  density: Float64Array;
  segments: number;
}

/** Welch's estimate, from detrended half-overlapping segments that have next to no gap. NaN where there is none. */
export function spectrumOf(bridged: Float64Array, measured: Uint8Array): Spectrum {
  const fft = new FFT(SEGMENT);
  const tapered = new Float64Array(SEGMENT);
  const transform = new Float64Array(2 * SEGMENT);
  const power = new Float64Array(SEGMENT / 2 + 1);
  let segments = 0;
  for (let from = bridged.length - SEGMENT; from >= 0;) {
    if (meanOver(measured, from, from + SEGMENT) < LEAST_MEASURED) {
      from -= SEGMENT / 8;
      continue;
    }
    const { slope, intercept } = fitLine(PLACES, bridged.subarray(from, from + SEGMENT));
    for (let i = 0; i < SEGMENT; i++) tapered[i] = HANN[i] * (bridged[from + i] - intercept - slope * i);
    fft.realTransform(transform, tapered);
    for (let k = 0; k < power.length; k++) power[k] += transform[2 * k] ** 2 + transform[2 * k + 1] ** 2;
    segments++;
    from -= SEGMENT / 2;
  }
  return { density: power.map((sum) => (2 * sum) / (segments * GRID_HZ * HANN_ENERGY)), segments };
}

/** bpm². A bin on the border counts with the part of it that lies in the band. */
export function bandPower({ density }: Spectrum, fromHz: number, toHz: number): number {
  return density.reduce((total, value, k) => {
    const width = Math.min(toHz, (k + 0.5) * BIN_HZ) - Math.max(fromHz, (k - 0.5) * BIN_HZ);
    return total + value * Math.max(0, width);
  }, 0);
}
