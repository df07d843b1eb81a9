import { range } from 'd3-array';
import { quickselect } from 'simple-statistics';
import { blockMeans, movingExtreme, movingMean, whittaker } from '#shared/numeric/series';
import type { Trace } from './trace';

// FIGO 2015 asks for the mean level of the most horizontal and least oscillatory segments. The way to find it,
// and every constant here, is ours.

const EPOCH_S = 5;
const EPOCHS_A_MINUTE = 60 / EPOCH_S;
const ITERATIONS = 6;
/** A point this far from the baseline has lost half its weight, or 30% in the second pass. */
const TOLERANCE_BPM = 3.5;
/** An epoch's weight is (1 + change / `changeBpm`)^−`power`, the change over 10 s being averaged nearby. */
const STABILITY = { changeBpm: 2, power: 3, levelHalfEpochs: 1, changeHalfEpochs: 2 };
/** Weights are divided by √(mean near / mean far + `floor`), and then by their usual size. */
const EVENING = { nearHalfMinutes: 1.5, farHalfMinutes: 20, floor: 0.3, usualHalfMinutes: 10 };
/** Keeps a ratio of weights finite where nothing was measured. */
const LEAST_WEIGHT = 1e-3;
/** A shift of the baseline is judged on the rate smoothed over 35 s, where this share was measured. */
const SHIFT = { smoothingHalfEpochs: 3, leastMeasured: 0.75 };
/** The prevailing level has missed a step where it lies this many least amplitudes beyond a lasting rate. */
const STEP_AMPLITUDES = 1.5;
/** The quantile is logistic(−`gain`·skew), skew = mean deviation / (mean |deviation| + `floorBpm`). */
const QUANTILE = { halfMinutes: 5, gain: 2, floorBpm: 1 };
/** Stiffness of each fit, as a multiple of the baseline's own. */
const STIFFNESS = { firstGuess: 16, prevailing: 4 };
/** A rate this many least amplitudes below most of the signal around it is a fall, however flat its floor. */
const FALL_AMPLITUDES = 2;

export interface BaselineSettings {
  /** Time constant of the final smoothing. */
  smoothingS: number;
  /** A level that lasts longer is a new baseline, and no event. */
  shiftMinutes: number;
  /** The least amplitude of an event, bpm. */
  amplitude: number;
}

/**
 * The measured share of each epoch, but 0 in a fall: more than `depth` below the median of the `2·half` measured
 * epochs around it. Lost time does not count, so a few fragments never make a level.
 */
function outsideFalls(bpm: Float64Array, measured: Float64Array, half: number, depth: number): Float64Array {
  const places = range(bpm.length).filter((i) => measured[i] > 0);
  const rates = places.map((i) => bpm[i]);
  const size = Math.min(2 * half, rates.length);
  const shares = measured.slice();
  let median = NaN;
  places.forEach((place, k) => {
    if (k % EPOCHS_A_MINUTE === 0) {
      const from = Math.max(0, Math.min(k + EPOCHS_A_MINUTE / 2 - half, rates.length - size));
      const around = rates.slice(from, from + size);
      quickselect(around, size >> 1);
      median = around[size >> 1];
    }
    if (rates[k] < median - depth) shares[place] = 0;
  });
  return shares;
}

/** How much each epoch looks like baseline: measured and flat. The weights average 1 over 20 minutes. */
function stabilityOf(bpm: Float64Array, measured: Float64Array): Float64Array {
  const level = movingMean(bpm, STABILITY.levelHalfEpochs);
  const last = bpm.length - 1;
  const change = level.map((_, i) => Math.abs(level[Math.min(i + 1, last)] - level[Math.max(i - 1, 0)]));
  const flat = movingMean(change, STABILITY.changeHalfEpochs).map(
    (bpmIn10S, i) => measured[i] / (1 + bpmIn10S / STABILITY.changeBpm) ** STABILITY.power,
  );
  // One very flat stretch, such as the top of a long acceleration, must not outvote all around it.
  const near = movingMean(flat, EVENING.nearHalfMinutes * EPOCHS_A_MINUTE);
  const far = movingMean(flat, EVENING.farHalfMinutes * EPOCHS_A_MINUTE);
  const evened = flat.map(
    (weight, i) => weight / Math.sqrt(near[i] / (far[i] + LEAST_WEIGHT) + EVENING.floor),
  );
  const usual = movingMean(evened, EVENING.usualHalfMinutes * EPOCHS_A_MINUTE);
  return evened.map((weight, i) => weight / (usual[i] + LEAST_WEIGHT));
}

/**
 * The highest (`sign` 1) or lowest (−1) baseline from which the trace never stays away for longer than
 * `2·half` epochs: its morphological closing or opening, over whole stretches that are mostly measured.
 */
function limitOf(bpm: Float64Array, measured: Float64Array, half: number, sign: 1 | -1): Float64Array {
  const seen = movingMean(bpm, SHIFT.smoothingHalfEpochs).map((value, i) =>
    measured[i] > 0 ? value : -sign * Infinity,
  );
  const share = movingMean(measured, half);
  const reach = movingExtreme(seen, half, sign).map((value, i) =>
    i >= half && i < bpm.length - half && share[i] >= SHIFT.leastMeasured ? value : sign * Infinity,
  );
  return movingExtreme(reach, half, sign === 1 ? -1 : 1);
}

/**
 * The highest and lowest baseline, around each stretch that stays more than `amplitude` from `level` throughout, and
 * after a step that `level` is slow to follow: there the baseline has shifted. Without those margins, the best
 * recovery within a long fall would pass for it.
 */
function limitsAtShifts(
  bpm: Float64Array,
  measured: Float64Array,
  level: Float64Array,
  shiftEpochs: number,
  amplitude: number,
): { highest: Float64Array; lowest: Float64Array } {
  const half = Math.round(shiftEpochs / 2);
  const [highest, lowest] = [limitOf(bpm, measured, half, 1), limitOf(bpm, measured, half, -1)];
  const deviation = bpm.map((value, i) => value - level[i]);
  const [below, above] = [limitOf(deviation, measured, half, 1), limitOf(deviation, measured, half, -1)];
  const excess = level.map((value, i) =>
    Math.max(above[i], -below[i], Math.max(value - highest[i], lowest[i] - value) / STEP_AMPLITUDES),
  );
  movingExtreme(excess, shiftEpochs, 1).forEach((nearby, i) => {
    if (nearby <= amplitude) [highest[i], lowest[i]] = [Infinity, -Infinity];
  });
  return { highest, lowest };
}

/**
 * The quantile of the trace that the baseline follows. Where the trace mostly dips, the baseline
 * belongs at its top; where it mostly rises, at its foot.
 */
function quantileOf(bpm: Float64Array, measured: Float64Array, level: Float64Array): Float64Array {
  const nearby = (values: Float64Array): Float64Array =>
    movingMean(
      movingMean(values, QUANTILE.halfMinutes * EPOCHS_A_MINUTE),
      QUANTILE.halfMinutes * EPOCHS_A_MINUTE,
    );
  const deviation = bpm.map((value, i) => (value - level[i]) * measured[i]);
  const size = nearby(deviation.map(Math.abs));
  return nearby(deviation).map(
    (net, i) => 1 / (1 + Math.exp((QUANTILE.gain * net) / (size[i] + QUANTILE.floorBpm))),
  );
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

/**
 * One value a second, in bpm. Two passes of reweighted smoothing: a stiff one finds the prevailing level, a softer
 * one follows it.
 */
export function baselineOf(
  trace: Trace,
  { smoothingS, shiftMinutes, amplitude }: BaselineSettings,
): Float64Array {
  const bpm = blockMeans(trace.bpm, EPOCH_S);
  const measured = blockMeans(trace.measured, EPOCH_S);
  const shiftEpochs = Math.round(shiftMinutes * EPOCHS_A_MINUTE);
  const stability = stabilityOf(bpm, outsideFalls(bpm, measured, shiftEpochs, FALL_AMPLITUDES * amplitude));
  const stiffness = (smoothingS / EPOCH_S) ** 2;
  const weights = new Float64Array(bpm.length);

  // Cauchy weights seek the most common level.
  let level = whittaker(bpm, stability, STIFFNESS.firstGuess * stiffness);
  for (let pass = 0; pass < ITERATIONS; pass++) {
    for (let i = 0; i < bpm.length; i++)
      weights[i] = stability[i] / (1 + ((bpm[i] - level[i]) / TOLERANCE_BPM) ** 2);
    level = whittaker(bpm, weights, STIFFNESS.prevailing * stiffness);
  }

  const { highest, lowest } = limitsAtShifts(bpm, measured, level, shiftEpochs, amplitude);
  const keepWithinLimits = (): void => {
    for (let i = 0; i < bpm.length; i++) level[i] = Math.max(lowest[i], Math.min(highest[i], level[i]));
  };
  keepWithinLimits();
  const quantile = quantileOf(bpm, measured, level);
  for (let pass = 0; pass < ITERATIONS; pass++) {
    for (let i = 0; i < bpm.length; i++) {
      const distance = (bpm[i] - level[i]) / TOLERANCE_BPM;
      const side = distance > 0 ? quantile[i] : 1 - quantile[i];
      weights[i] = (2 * stability[i] * side) / Math.sqrt(1 + distance * distance);
    }
    level = whittaker(bpm, weights, stiffness);
    keepWithinLimits();
  }
  return everySecond(level, trace.bpm.length);
}
