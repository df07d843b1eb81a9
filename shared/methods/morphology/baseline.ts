import { blockMeans, movingExtreme, movingMean, whittaker } from '#shared/numeric/series';
import type { Trace } from './trace';

const EPOCH_S = 5;
const EPOCHS_A_MINUTE = 60 / EPOCH_S;
const ITERATIONS = 6;
/** A point this far from the baseline has lost half its say, or 30% in the second pass. */
const TOLERANCE_BPM = 3.5;

export interface BaselineSettings {
  /** Time constant of the final smoothing. */
  smoothingS: number;
  /** A level that lasts longer is a new baseline, and no event. */
  shiftMinutes: number;
}

/** One value a second, in bpm. */
export interface Baselines {
  baseline: Float64Array;
  /** Follows the trace within a minute or two: only a distinct event stands out from it. */
  supple: Float64Array;
}

/** How much each epoch looks like baseline: measured and flat. The weights average 1 over 20 minutes. */
function flatness(bpm: Float64Array, measured: Float64Array): Float64Array {
  const level = movingMean(bpm, 1);
  const last = bpm.length - 1;
  const change = level.map((_, i) => Math.abs(level[Math.min(i + 1, last)] - level[Math.max(i - 1, 0)]));
  const flat = movingMean(change, 2).map((bpmIn10S, i) => measured[i] / (1 + bpmIn10S / 2) ** 3);
  // One very flat stretch, such as the top of a long acceleration, must not outvote all around it.
  const near = movingMean(flat, 1.5 * EPOCHS_A_MINUTE);
  const far = movingMean(flat, 20 * EPOCHS_A_MINUTE);
  const tempered = flat.map((weight, i) => weight / Math.sqrt(near[i] / (far[i] + 1e-3) + 0.3));
  const usual = movingMean(tempered, 10 * EPOCHS_A_MINUTE);
  return tempered.map((weight, i) => weight / (usual[i] + 1e-3));
}

/**
 * The highest (`sign` 1) or lowest (−1) baseline from which the trace never stays away for longer than
 * `2·half` epochs: its morphological closing or opening, over whole stretches that are half measured.
 */
function limitOf(bpm: Float64Array, measured: Float64Array, half: number, sign: 1 | -1): Float64Array {
  const seen = movingMean(bpm, 3).map((value, i) => (measured[i] > 0 ? value : -sign * Infinity));
  const share = movingMean(measured, half);
  const reach = movingExtreme(seen, half, sign).map((value, i) =>
    i >= half && i < bpm.length - half && share[i] >= 0.5 ? value : sign * Infinity,
  );
  return movingExtreme(reach, half, sign === 1 ? -1 : 1);
}

/**
 * The share of the say that goes to points above the baseline. Where the trace mostly dips, the baseline
 * belongs at its top; where it mostly rises, at its foot.
 */
function upperShare(bpm: Float64Array, measured: Float64Array, level: Float64Array): Float64Array {
  const nearby = (values: Float64Array): Float64Array =>
    movingMean(movingMean(values, 5 * EPOCHS_A_MINUTE), 5 * EPOCHS_A_MINUTE);
  const deviation = bpm.map((value, i) => (value - level[i]) * measured[i]);
  const size = nearby(deviation.map(Math.abs));
  return nearby(deviation).map((net, i) => 1 / (1 + Math.exp((2 * net) / (size[i] + 1) - 0.5)));
}

function everySecond(epochs: Float64Array, seconds: number): Float64Array {
  const values = new Float64Array(seconds);
  for (let i = 0; i < seconds; i++) {
    const place = Math.max(0, (i + 0.5) / EPOCH_S - 0.5);
    const k = Math.floor(place);
    values[i] = epochs[k] + (place - k) * (epochs[Math.min(k + 1, epochs.length - 1)] - epochs[k]);
  }
  return values;
}

/** Two passes of reweighted smoothing: a stiff one finds the prevailing level, a softer one follows it. */
export function baselinesOf(trace: Trace, { smoothingS, shiftMinutes }: BaselineSettings): Baselines {
  const bpm = blockMeans(trace.bpm, EPOCH_S);
  const measured = blockMeans(trace.measured, EPOCH_S);
  const flat = flatness(bpm, measured);
  const half = Math.round((shiftMinutes * EPOCHS_A_MINUTE) / 2);
  const [highest, lowest] = [limitOf(bpm, measured, half, 1), limitOf(bpm, measured, half, -1)];
  const weights = new Float64Array(bpm.length);

  /** Without `upper` it seeks the most common level (Cauchy weights); with it, that quantile. */
  function refine(start: Float64Array, stiffness: number, upper?: Float64Array): Float64Array {
    let level = start;
    for (let pass = 0; pass < ITERATIONS; pass++) {
      for (let i = 0; i < bpm.length; i++) {
        const distance = (bpm[i] - level[i]) / TOLERANCE_BPM;
        const spread = 1 + distance * distance;
        weights[i] = upper
          ? (2 * flat[i] * (distance > 0 ? upper[i] : 1 - upper[i])) / Math.sqrt(spread)
          : flat[i] / spread;
      }
      level = whittaker(bpm, weights, stiffness);
      for (let i = 0; i < bpm.length; i++) level[i] = Math.max(lowest[i], Math.min(highest[i], level[i]));
    }
    return level;
  }

  const stiffness = (smoothingS / EPOCH_S) ** 2;
  const prevailing = refine(whittaker(bpm, flat, 16 * stiffness), 4 * stiffness);
  const upper = upperShare(bpm, measured, prevailing);
  const baseline = refine(prevailing, stiffness, upper);
  const supple = refine(
    whittaker(bpm, flat, stiffness),
    stiffness / 16,
    new Float64Array(bpm.length).fill(0.6),
  );
  return { baseline: everySecond(baseline, trace.bpm.length), supple: everySecond(supple, trace.bpm.length) };
}
