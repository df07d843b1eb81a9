import FFT from 'fft.js';
import { meanOver } from '#shared/numeric/series';
import { countOnes } from '#shared/signal/windows';
import { SEGMENT } from '../definition';
import { GRID_HZ } from '../trace';

const SIZE = SEGMENT.samples;
export const BIN_HZ = GRID_HZ / SIZE;

const HANN = Float64Array.from({ length: SIZE }, (_, i) => Math.sin((Math.PI * i) / SIZE) ** 2);
const MIDDLE = (SIZE - 1) / 2;
/** Σ (i − `MIDDLE`)² over a segment. */
const SPREAD = (SIZE * (SIZE ** 2 - 1)) / 12;
/** Σ sin⁴ over a whole period. */
const HANN_ENERGY = (3 * SIZE) / 8;

const fft = new FFT(SIZE);

export interface Spectrum {
  /** bpm²/Hz at 0, `BIN_HZ`, … 2 Hz. */
  density: Float64Array;
  segments: number;
}

/** Writes the segment from `from` on, less its least-squares line and tapered. */
function taper(bridged: Float64Array, from: number, tapered: Float64Array): void {
  const mean = meanOver(bridged, from, from + SIZE);
  let covariance = 0;
  for (let i = 0; i < SIZE; i++) covariance += (i - MIDDLE) * (bridged[from + i] - mean);
  const slope = covariance / SPREAD;
  const intercept = mean - slope * MIDDLE;
  for (let i = 0; i < SIZE; i++) tapered[i] = HANN[i] * (bridged[from + i] - intercept - slope * i);
}

/** Equations 6 and 7 of the definition, by FFT. NaN where no segment is usable. */
export function spectrumOf(bridged: Float64Array, measured: Uint8Array): Spectrum {
  const tapered = new Float64Array(SIZE);
  const transform = new Float64Array(2 * SIZE);
  const power = new Float64Array(SIZE / 2 + 1);
  let segments = 0;
  for (let from = bridged.length - SIZE; from >= 0;) {
    if (countOnes(measured, from, from + SIZE) / SIZE < SEGMENT.leastMeasured) {
      from -= SEGMENT.retry;
      continue;
    }
    taper(bridged, from, tapered);
    fft.realTransform(transform, tapered);
    for (let k = 0; k < power.length; k++) power[k] += transform[2 * k] ** 2 + transform[2 * k + 1] ** 2;
    segments++;
    from -= SEGMENT.step;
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
