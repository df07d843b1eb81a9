// What the network is told of each step. Every cue is scaled to about ±1, and is 0 where its channel is missing.
import { meanOver } from '#shared/numeric/series';
import { levelOf, OCTAVE, TimeAtLevels } from './levels';
import { RATE_HZ, type Step, type Traces } from './steps';

const COUNTS = { shape: 9, joins: 9, stretch: 5, surroundings: 14, mother: 16, uterus: 4 };
export const CUE_COUNT = Object.values(COUNTS).reduce((total, count) => total + count);

/** Keeps the sign, and is ±½ at ±`scale`. */
const soft = (value: number, scale: number): number => value / (Math.abs(value) + scale);
/** 1 at 0, and ½ at ±`scale`. */
const closeness = (value: number, scale: number): number => 1 / (1 + (value * value) / (scale * scale));

interface Sheet {
  cues: Float32Array;
  steps: Step[];
  /** Each step's mean rate, and its level. */
  means: Float64Array;
  levels: Float64Array;
}

const middleOf = ({ from, to }: Step): number => (from + to) >> 1;

/** Means over any stretch of the samples above `floor`; NaN where there is none. */
function averager(values: Float64Array, floor: number): (from: number, to: number) => number {
  const { length } = values;
  const sums = new Float64Array(length + 1);
  const counts = new Int32Array(length + 1);
  for (let i = 0; i < length; i++) {
    const known = values[i] > floor;
    sums[i + 1] = known ? sums[i] + values[i] : sums[i];
    counts[i + 1] = known ? counts[i] + 1 : counts[i];
  }
  return (from, to) => {
    const first = Math.max(0, Math.min(length, from));
    const end = Math.max(0, Math.min(length, to));
    return (sums[end] - sums[first]) / (counts[end] - counts[first]);
  };
}

/** The step's own level, slope and roughness. A Doppler probe follows the mother's vessels more raggedly. */
function describeShape({ cues, steps, means, levels }: Sheet, column: number, bpm: Float64Array): void {
  let heading = 0;
  for (let t = 0; t < steps.length; t++) {
    const { from, to, piece } = steps[t];
    let travel = 0;
    let largest = 0;
    let changes = 0;
    let turns = 0;
    let bend = 0;
    for (let i = Math.max(from, piece.from + 1); i < to; i++) {
      const change = bpm[i] - bpm[i - 1];
      travel += Math.abs(change);
      largest = Math.max(largest, Math.abs(change));
      if (change !== 0) {
        changes++;
        if (change * heading < 0) turns++;
        heading = change;
      }
      const before = bpm[Math.max(piece.from, i - RATE_HZ)];
      bend += Math.abs(before + bpm[Math.min(piece.to - 1, i + RATE_HZ)] - 2 * bpm[i]);
    }
    const count = to - from;
    const beats = (count * means[t]) / (60 * RATE_HZ);
    let at = t * CUE_COUNT + column;
    cues[at++] = (levels[t] - 29) / 5;
    cues[at++] = 2 * soft(bpm[to - 1] - bpm[from], 8);
    cues[at++] = 4 * soft(travel / count, 0.7) - 2;
    cues[at++] = 4 * soft(bend / count, 2) - 2;
    cues[at++] = 4 * soft(largest, 3) - 2;
    cues[at++] = 4 * soft(changes / beats, 1) - 2;
    cues[at++] = 4 * soft(turns / beats, 0.5) - 1.5;
    cues[at++] = count / (2 * RATE_HZ) - 1.5;
    cues[at] = 2 * soft((piece.to - piece.from) / RATE_HZ, 30) - 1;
  }
}

/** The gap and the jump to the step before and to the step after. A heart cannot jump; a change of source does. */
function describeJoins({ cues, steps, means }: Sheet, column: number, bpm: Float64Array): void {
  for (let t = 0; t < steps.length; t++) {
    let at = t * CUE_COUNT + column;
    const { from, to, piece } = steps[t];
    for (let side = -1; side <= 1; side += 2, at += 4) {
      if (t + side < 0 || t + side >= steps.length) {
        cues[at] = 2;
        continue;
      }
      const other = steps[t + side];
      if (other.piece === piece) continue;
      const gapS = (side < 0 ? from - other.to : other.from - to) / RATE_HZ;
      const ratio = side < 0 ? bpm[from] / bpm[other.to - 1] : bpm[to - 1] / bpm[other.from];
      const octaves = Math.log2(ratio);
      cues[at] = 0.5 + Math.log1p(gapS) / 2;
      cues[at + 1] = 3 * soft(octaves, 0.3);
      cues[at + 2] = 3 * soft(Math.abs(means[t] - means[t + side]) / (gapS + 3), 4);
      cues[at + 3] = 2 * closeness(Math.abs(octaves) - 1, 0.1);
    }
    cues[at] = t > 0 ? 2 * soft(means[t] - means[t - 1], 10) : 0;
  }
}

/** Across a gap this short, a rate that goes on within `SEAM_BPM` is taken to come from the same heart. */
const [SEAM_S, SEAM_BPM] = [3, 20];

/** Where the step lies in its seamless stretch, and what that stretch is like. The longer, the surer its source. */
function describeStretch({ cues, steps, means }: Sheet, column: number, bpm: Float64Array): void {
  const isSeamless = (before: Step, after: Step): boolean =>
    after.from - before.to <= SEAM_S * RATE_HZ && Math.abs(bpm[after.from] - bpm[before.to - 1]) <= SEAM_BPM;
  for (let first = 0, end = 1; first < steps.length; first = end++) {
    while (end < steps.length && isSeamless(steps[end - 1], steps[end])) end++;
    let sum = 0;
    let highest = 0;
    for (let t = first; t < end; t++) {
      sum += means[t];
      highest = Math.max(highest, means[t]);
    }
    for (let t = first; t < end; t++) {
      const at = t * CUE_COUNT + column;
      cues[at] = 2 * soft((steps[t].from - steps[first].from) / RATE_HZ, 90) - 1;
      cues[at + 1] = 2 * soft((steps[end - 1].to - steps[t].to) / RATE_HZ, 90) - 1;
      cues[at + 2] = 3 * soft((steps[end - 1].to - steps[first].from) / RATE_HZ, 400) - 1;
      cues[at + 3] = 2 * soft(sum / (end - first) - means[t], 15);
      cues[at + 4] = 2 * soft(highest - means[t], 25);
    }
  }
}

/** Seconds before and after a step: the recent past, the near future, and both at length. */
const SURROUNDINGS_S = [
  [180, 0],
  [0, 180],
  [900, 900],
];

const LOSS_REACHES_S = [60, 480];

/** How much of the trace nearby lies at this level, above or below it, at twice or half of it, or is lost. */
function describeSurroundings({ cues, steps, levels }: Sheet, column: number, length: number): void {
  const time = new TimeAtLevels(length, (add) =>
    steps.forEach((step, t) => add(middleOf(step), levels[t], step.to - step.from)),
  );
  for (let t = 0; t < steps.length; t++) {
    let at = t * CUE_COUNT + column;
    const level = levels[t];
    const middle = middleOf(steps[t]);
    let total = 0;
    for (const reach of SURROUNDINGS_S) {
      total = time.focus(middle, reach[0], reach[1]) + 1;
      cues[at++] = (2 * time.near(level)) / total - 1;
      cues[at++] = 2 * (1 - time.below(level + 3) / total);
      cues[at++] = (2 * time.below(level - 3)) / total;
    }
    cues[at++] = 2 * soft(time.near(level + OCTAVE) / total, 0.2);
    cues[at++] = 2 * soft(time.near(level - OCTAVE) / total, 0.1);
    cues[at++] = (2 * time.below(level)) / total - 1;
    for (const halfS of LOSS_REACHES_S) {
      const span = Math.min(length, middle + halfS * RATE_HZ) - Math.max(0, middle - halfS * RATE_HZ);
      cues[at++] = 3 * soft(Math.max(0, 1 - time.focus(middle, halfS, halfS) / span), 0.2) - 1;
    }
  }
}

/** A monitor averages the mother's rate differently, so that it may lead or trail by this many samples. */
const LAG = 5 * RATE_HZ;

/** The step against the mother's rate: at the same time, when last and next known, and over the minutes around. */
function describeMother({ cues, steps, means, levels }: Sheet, column: number, bpm: Float64Array): void {
  const meanOf = averager(bpm, 0);
  const known: { at: number; bpm: number }[] = [];
  for (let from = 0; from < bpm.length; from += LAG) {
    const mean = meanOf(from, from + LAG);
    if (mean > 0) known.push({ at: Math.min(bpm.length - 1, from + LAG / 2), bpm: mean });
  }
  if (known.length === 0) return;
  const time = new TimeAtLevels(bpm.length, (add) =>
    known.forEach((each) => add(each.at, levelOf(each.bpm), 1)),
  );

  for (let t = 0, next = 0; t < steps.length; t++) {
    const at = t * CUE_COUNT + column;
    const { from, to } = steps[t];
    const middle = middleOf(steps[t]);
    const mother = meanOf(from, to);
    if (mother > 0) {
      const apart = means[t] - mother;
      const earlier = means[t] - meanOf(from - LAG, to - LAG);
      const later = means[t] - meanOf(from + LAG, to + LAG);
      cues[at] = 1;
      cues[at + 1] = 2 * soft(apart, 10);
      cues[at + 2] = 2 * closeness(apart, 2);
      cues[at + 3] = 2 * closeness(apart, 7);
      cues[at + 4] = 2 * closeness(earlier, 3) || 0;
      cues[at + 5] = 2 * closeness(later, 3) || 0;
      cues[at + 6] = 2 * closeness(apart - mother, 8);
      cues[at + 7] = 2 * closeness(apart + mother / 2, 3);
      cues[at + 8] = 2 * soft(earlier - later, 8) || 0;
    }

    while (next < known.length && known[next].at < middle) next++;
    for (let side = 0; side < 2; side++) {
      if (next - side < 0 || next - side >= known.length) continue;
      const nearest = known[next - side];
      const recency = 1 - soft(Math.abs(nearest.at - middle) / RATE_HZ, 120);
      cues[at + 9 + 2 * side] = 2 * recency * closeness(means[t] - nearest.bpm, 10);
      cues[at + 10 + 2 * side] = 2 * recency * soft(means[t] - nearest.bpm, 25);
    }
    const total = time.focus(middle, 600, 600) + 2;
    cues[at + 13] = (3 * time.near(levels[t])) / total;
    cues[at + 14] = (3 * time.near(levels[t] - OCTAVE)) / total;
    cues[at + 15] = time.below(levels[t] - 3) / total;
  }
}

/** The mother's rate rises with a contraction, where the fetus's falls. */
function describeUterus({ cues, steps }: Sheet, column: number, uterine: Float64Array): void {
  const meanOf = averager(uterine, -Infinity);
  const around = (at: number, halfS: number): number => meanOf(at - halfS * RATE_HZ, at + halfS * RATE_HZ);
  for (let t = 0; t < steps.length; t++) {
    const middle = middleOf(steps[t]);
    const tone = around(middle, 150);
    const height = around(middle, 8) - tone;
    const at = t * CUE_COUNT + column;
    cues[at] = 2 * soft(height, 12) || 0;
    cues[at + 1] = 2 * soft(around(middle + 8 * RATE_HZ, 8) - around(middle - 8 * RATE_HZ, 8), 10) || 0;
    cues[at + 2] = 2 * soft(around(middle - 25 * RATE_HZ, 8) - tone, 12) || 0;
    cues[at + 3] = 2 * soft(Math.abs(around(middle, 1) - tone - height), 4) || 0;
  }
}

/** One row of `CUE_COUNT` cues for each step. */
export function cuesOf({ fetal, maternal, uterine }: Traces, steps: Step[]): Float32Array {
  const means = Float64Array.from(steps, ({ from, to }) => meanOver(fetal, from, to));
  const sheet = {
    cues: new Float32Array(steps.length * CUE_COUNT),
    steps,
    means,
    levels: means.map(levelOf),
  };
  let column = 0;
  describeShape(sheet, column, fetal);
  describeJoins(sheet, (column += COUNTS.shape), fetal);
  describeStretch(sheet, (column += COUNTS.joins), fetal);
  describeSurroundings(sheet, (column += COUNTS.stretch), fetal.length);
  column += COUNTS.surroundings;
  if (maternal) describeMother(sheet, column, maternal);
  if (uterine) describeUterus(sheet, column + COUNTS.mother, uterine);
  return sheet.cues;
}
