import { mean } from 'd3-array';
import { LEAST_CHANGE_BPM, LEAST_PRESENT, MS_A_MINUTE, SAMPLES_A_MINUTE } from '../definition';
import { GRID_HZ } from '../trace';

// Equations 1 to 5 of the definition, each in one pass over the window.

/** The mean beat interval of each epoch, ms; NaN where less than half of it is there. */
function epochIntervals(bpm: Float64Array, epochS: number): Float64Array {
  const size = epochS * GRID_HZ;
  const intervals = new Float64Array(Math.floor(bpm.length / size));
  for (let k = 0; k < intervals.length; k++) {
    let sum = 0;
    let count = 0;
    for (let i = k * size; i < (k + 1) * size; i++) {
      if (Number.isNaN(bpm[i])) continue;
      sum += MS_A_MINUTE / bpm[i];
      count++;
    }
    intervals[k] = count >= LEAST_PRESENT * size ? sum / count : NaN;
  }
  return intervals;
}

/** The range of the values that are there; NaN where less than half are. */
export function rangeOf(values: Float64Array): number {
  let low = Infinity;
  let high = -Infinity;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
    count++;
  }
  return count > 0 && count >= LEAST_PRESENT * values.length ? high - low : NaN;
}

/** The mean absolute difference between the beat intervals of neighbouring epochs, ms. */
export function shortTermVariability(bpm: Float64Array, epochS: number): number {
  const intervals = epochIntervals(bpm, epochS);
  return mean(intervals.subarray(1).map((interval, k) => Math.abs(interval - intervals[k]))) ?? NaN;
}

/** The range of the epochs' beat intervals within a minute, averaged over the minutes, ms. */
export function longTermVariability(bpm: Float64Array, epochS: number): number {
  const ranges = [];
  for (let end = bpm.length; end >= SAMPLES_A_MINUTE; end -= SAMPLES_A_MINUTE) {
    ranges.push(rangeOf(epochIntervals(bpm.subarray(end - SAMPLES_A_MINUTE, end), epochS)));
  }
  return mean(ranges) ?? NaN;
}

/** At each point, the mean rate over `scaleS` from it on less that over `scaleS` before it; NaN across a gap. */
export function changesOf(bpm: Float64Array, scaleS: number): Float64Array {
  const size = scaleS * GRID_HZ;
  const sums = new Float64Array(bpm.length + 1);
  const changes = new Float64Array(bpm.length).fill(NaN);
  for (let end = 1, present = 0; end <= bpm.length; end++) {
    present = Number.isNaN(bpm[end - 1]) ? 0 : present + 1;
    sums[end] = present > 0 ? sums[end - 1] + bpm[end - 1] : 0;
    if (present >= 2 * size)
      changes[end - size] = (sums[end] - 2 * sums[end - size] + sums[end - 2 * size]) / size;
  }
  return changes;
}

/** Phase-rectified signal averaging aligns the points where the rate rises (`sign` 1), or where it falls (−1). */
export function isAnchor(change: number, sign: 1 | -1): boolean {
  return sign * change > LEAST_CHANGE_BPM;
}

/** Half the step of the averaged curve at the anchor, as a positive number of bpm. */
export function capacityOf(changes: Float64Array, sign: 1 | -1): number {
  let sum = 0;
  let anchors = 0;
  for (let i = 0; i < changes.length; i++) {
    if (Number.isNaN(changes[i])) continue;
    // A product, as rises and falls alternate too irregularly for a branch.
    const counts = Number(isAnchor(changes[i], sign));
    sum += counts * sign * changes[i];
    anchors += counts;
  }
  return sum / anchors / 2;
}
