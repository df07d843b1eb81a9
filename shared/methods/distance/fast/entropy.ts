import { reserve } from '#shared/numeric/wasm';
import { noiseAt, type EntropyValues } from '../definition';
import { kernel } from './kernel';

/** The kernel's largest sample. A range of 170 bpm is resolved to 3·10⁻⁷ bpm. */
const LARGEST_SAMPLE = 2 ** 29 - 1;
/** The kernel's mark of a sample that was not measured. */
const MISSING = -1;

/** The dither is the same for every window, as is the room for the dithered samples. */
let lastRoom = { noise: new Float64Array(0), noisy: new Float64Array(0) };

/** Spreads the dithered samples over the kernel's range. Gives their standard deviation in its units. */
function writeDithered(samples: Float64Array, widths: ArrayLike<number>, integers: Int32Array): number {
  if (lastRoom.noise.length !== samples.length)
    lastRoom = { noise: samples.map((_, i) => noiseAt(i)), noisy: samples.slice() };
  const { noise, noisy } = lastRoom;
  let low = Infinity;
  let high = -Infinity;
  let count = 0;
  let sum = 0;
  for (let i = 0; i < samples.length; i++) {
    const value = (noisy[i] = samples[i] + widths[i] * noise[i]);
    if (Number.isNaN(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
    sum += value;
    count++;
  }
  const unitsPerBpm = high > low ? LARGEST_SAMPLE / (high - low) : 1;
  const mean = sum / count;
  let squares = 0;
  for (let i = 0; i < samples.length; i++) {
    const measured = !Number.isNaN(noisy[i]);
    integers[i] = measured ? (noisy[i] - low) * unitsPerBpm + 0.5 : MISSING;
    if (measured) squares += (noisy[i] - mean) ** 2;
  }
  return Math.sqrt(squares / count) * unitsPerBpm;
}

/**
 * Eq. 7: h(τ) = H(x_t, x_{t−τ}) − H(x_t) of the standardised window in nats, for each τ in samples. The two
 * Kozachenko–Leonenko estimates share their digamma terms, which leaves the mean of 2·ln(2r₂) − ln(2r₁).
 * NaN where no subsequence has enough pairs, and −∞ where undithered values repeat.
 */
export function entropyRates(samples: Float64Array, taus: number[], values: EntropyValues): number[] {
  const { memory, layOutMemory, bytesNeeded, sortSamples, meanLogRatio, metTie } = kernel();
  const address = layOutMemory(samples.length, Math.max(0, ...taus), values.neighbours);
  const integers = new Int32Array(reserve(memory, bytesNeeded()), address, samples.length);
  const logDeviation = Math.log(writeDithered(samples, values.resolutions, integers));
  sortSamples();
  return taus.map((tau) => {
    const logRatio = meanLogRatio(tau, values.minPairs);
    return values.resolutions[0] === 0 && metTie() ? -Infinity : Math.LN2 + logRatio - logDeviation;
  });
}
