import { mean } from 'd3-array';
import { meanOver } from '#shared/numeric/series';
import { GRID_HZ } from './trace';

// Each function takes a window at 4 Hz, with NaN for whatever it must leave out, and gives NaN where too little is left.

const MINUTE = 60 * GRID_HZ;

/** The mean beat interval of each epoch, ms; NaN where less than half of it is there. */
function epochIntervals(bpm: Float64Array, epochS: number): Float64Array {
  const size = epochS * GRID_HZ;
  const intervals = new Float64Array(Math.floor(bpm.length / size));
  for (let k = 0; k < intervals.length; k++) {
    let [sum, count] = [0, 0];
    for (let i = k * size; i < (k + 1) * size; i++) {
      if (Number.isNaN(bpm[i])) continue;
      sum += 60000 / bpm[i];
      count++;
    }
    intervals[k] = 2 * count >= size ? sum / count : NaN;
  }
  return intervals;
}

/** The range of the values that are there; NaN where less than half are. */
export function rangeOf(values: Float64Array): number {
  let [low, high, count] = [Infinity, -Infinity, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
    count++;
  }
  return count > 0 && 2 * count >= values.length ? high - low : NaN;
}

/** The mean absolute difference between the beat intervals of neighbouring epochs, ms. */
export function shortTermVariability(bpm: Float64Array, epochS: number): number {
  const intervals = epochIntervals(bpm, epochS);
  return mean(intervals.subarray(1).map((interval, k) => Math.abs(interval - intervals[k]))) ?? NaN;
}

/** The range of the epochs' beat intervals within a minute, averaged over the minutes, ms. */
export function longTermVariability(bpm: Float64Array, epochS: number): number {
  const ranges = [];
  for (let end = bpm.length; end >= MINUTE; end -= MINUTE) {
    ranges.push(rangeOf(epochIntervals(bpm.subarray(end - MINUTE, end), epochS)));
  }
  return mean(ranges) ?? NaN;
}

/**
 * Phase-rectified signal averaging. A point is an anchor where the mean rate over `scaleS` from it on is higher
 * (`sign` 1) or lower (−1) than over `scaleS` before it. `change` is that difference in bpm.
 */
export function anchorsOf(
  bpm: Float64Array,
  scaleS: number,
  sign: 1 | -1,
): { at: number[]; change: number[] } {
  const size = scaleS * GRID_HZ;
  const anchors = { at: [] as number[], change: [] as number[] };
  for (let i = size; i + size <= bpm.length; i++) {
    const change = meanOver(bpm, i, i + size) - meanOver(bpm, i - size, i);
    if (!(sign * change > 1e-9)) continue;
    anchors.at.push(i);
    anchors.change.push(change);
  }
  return anchors;
}

/** Half the step of the averaged curve at the anchor, as a positive number of bpm. */
export function capacityOf(bpm: Float64Array, scaleS: number, sign: 1 | -1): number {
  return (sign * (mean(anchorsOf(bpm, scaleS, sign).change) ?? NaN)) / 2;
}
