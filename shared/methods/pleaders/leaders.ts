import { lazyKernel, reserve, type KernelMemory } from '#shared/numeric/wasm';
import type { OctaveSummary } from './coefficients';
import bytes from './kernel.generated';
import type { PleadersValues } from './parameters';
import { leaderCapacity, waveletMagnitudes, type Octave } from './wavelet';

interface Kernel {
  memory: KernelMemory;
  firstFreeAddress(): number;
  climb(magnitudes: number, cone: number, cells: number, p: number, isFinest: boolean): number;
  logLeaders(cone: number, usable: number, logs: number, cells: number, p: number, moments: number): void;
}

const kernel = lazyKernel<Kernel>(bytes);

/** A smaller wavelet coefficient, in bpm, is the rounding error of a flat or straight stretch. */
const NOISE_FLOOR = 1e-9;
/** Zeros after each array, which the kernel reads two cells at a time. */
const PADDING = 4;

/** The wavelet coefficients of one window, in the kernel's memory. A new tree ends the one before. */
export class LeaderTree {
  private readonly kernel = kernel();
  private readonly octaves: (Octave & { usable: Float64Array })[];
  private readonly cone: Float64Array;
  private readonly logs: Float64Array;
  private readonly moments: Float64Array;

  constructor(
    samples: Float64Array,
    measured: Uint8Array,
    { moments, gamma, leaderMeasured }: PleadersValues,
  ) {
    const octaveCount = leaderCapacity(samples.length, moments).length;
    const start = this.kernel.firstFreeAddress();
    const size = 3 * samples.length + (2 * octaveCount + 4) * 2 * PADDING;
    const heap = new Float64Array(reserve(this.kernel.memory, start + 8 * size), start, size).fill(0);
    let top = PADDING;
    const take = (cells: number): Float64Array => {
      const array = heap.subarray(top, top + cells);
      top += cells + (cells % 2) + PADDING;
      return array;
    };
    this.cone = take(samples.length >> 1);
    this.logs = take(samples.length >> 1);
    this.moments = take(3);
    const details = waveletMagnitudes(samples, moments, gamma, octaveCount, take);
    this.octaves = details.map((octave) => ({ ...octave, usable: take(octave.values.length) }));
    this.markUsable(measured, leaderMeasured / 100, gamma);
  }

  /** For j = 1, 2, …, what the fits need. `visit` sees ln L(j, k) of eq. 2, NaN where left out, until it returns. */
  summaries(p: number, visit?: (logs: Float64Array) => void): OctaveSummary[] {
    const { cone, logs, moments } = this;
    return this.octaves.map(({ values, usable, from, to }, index) => {
      const cells = values.length;
      const powerSum = this.kernel.climb(values.byteOffset, cone.byteOffset, cells, p, index === 0);
      this.kernel.logLeaders(
        cone.byteOffset,
        usable.byteOffset,
        logs.byteOffset,
        cells,
        p,
        moments.byteOffset,
      );
      visit?.(logs.subarray(0, cells));
      const count = moments[0];
      const mean = moments[1] / count;
      const variance = Math.max(0, moments[2] / count - mean * mean);
      // Rounding error alone has no scaling exponent.
      const logPower = count > 0 ? Math.log2(powerSum / (to - from)) : NaN;
      return { count, mean, variance, logPower };
    });
  }

  /** A leader is usable where its three cells are measured to at least `least` (0…1) and not all flat. */
  private markUsable(measured: Uint8Array, least: number, gamma: number): void {
    const counts = new Int32Array(measured);
    const varied = new Uint8Array(measured.length);
    this.octaves.forEach(({ values, usable, from, to }, index) => {
      const needed = least * 3 * 2 ** (index + 1);
      const floor = NOISE_FLOOR * 2 ** (gamma * (index + 1));
      for (let k = 0; k < values.length; k++) {
        counts[k] = counts[2 * k] + counts[2 * k + 1];
        varied[k] = varied[2 * k] | varied[2 * k + 1] | +(values[k] > floor);
      }
      for (let k = from + 1; k < to - 1; k++) {
        const enough = counts[k - 1] + counts[k] + counts[k + 1] >= needed;
        usable[k] = +enough & (varied[k - 1] | varied[k] | varied[k + 1]);
      }
    });
  }
}
