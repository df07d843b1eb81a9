import { memoised } from '#shared/memoised';

/** Rate points with NaN where one is missing. */
export interface Points {
  times: Float64Array;
  bpm: Float64Array;
}

/** An even grid from the first valid point to the last, anchored on the last. */
export interface Grid {
  rateHz: number;
  /** Time of `values[0]`. */
  startS: number;
  /** Gaps are bridged by straight lines. */
  values: Float64Array;
  /** 1 on a valid point or between two adjacent valid points, else 0. */
  measured: Uint8Array;
}

const EPSILON = 1e-9;

const linearGridsOf = memoised((_: Points) => new Map<number, Grid>());

/** Methods that ask for the same rate share one grid, so none may change it. */
export function sharedGrid(points: Points, rateHz: number): Grid {
  const byRate = linearGridsOf(points);
  const grid = byRate.get(rateHz) ?? resample(points, rateHz);
  byRate.set(rateHz, grid);
  return grid;
}

/** A copy of the values, with NaN in place of the bridges. */
export function unbridged({ values, measured }: Pick<Grid, 'values' | 'measured'>): Float64Array {
  const copy = values.slice();
  for (let n = 0; n < copy.length; n++) if (!measured[n]) copy[n] = NaN;
  return copy;
}

/** The grid is empty where no point is valid. `cubic` is a natural spline within each run of valid points. */
export function resample({ times, bpm }: Points, rateHz: number, shape: 'linear' | 'cubic' = 'linear'): Grid {
  let first = 0;
  let last = bpm.length - 1;
  while (first <= last && Number.isNaN(bpm[first])) first++;
  while (last >= first && Number.isNaN(bpm[last])) last--;
  if (first > last) return { rateHz, startS: 0, values: new Float64Array(0), measured: new Uint8Array(0) };

  const steps = Math.floor((times[last] - times[first]) * rateHz + EPSILON);
  const values = new Float64Array(steps + 1);
  const measured = new Uint8Array(steps + 1);
  const curvature = shape === 'cubic' ? splineCurvature(times, bpm) : undefined;

  // The grid points from n on lie between the valid points `left` and `right`, until one reaches `right`.
  const endS = times[last];
  for (let n = 0, left = first, right = first, time = endS - steps / rateHz; n <= steps; left = right) {
    if (right < last) right++;
    while (Number.isNaN(bpm[right])) right++;
    const leftS = times[left];
    const rightS = times[right];
    const width = rightS - leftS;
    const rise = bpm[right] - bpm[left];
    const isGap = right - left > 1;
    for (; n <= steps && (time < rightS || right === last); time = endS - (steps - ++n) / rateHz) {
      const s = width > 0 && time > leftS ? (time - leftS) / width : 0;
      let value = s >= 1 ? bpm[right] : bpm[left] + s * rise;
      if (curvature && !isGap)
        value -=
          ((width * width) / 6) * s * (1 - s) * ((2 - s) * curvature[left] + (1 + s) * curvature[right]);
      values[n] = value;
      if (!isGap || Math.min(time - leftS, rightS - time) < EPSILON / rateHz) measured[n] = 1;
    }
  }
  return { rateHz, startS: times[last] - steps / rateHz, values, measured };
}

/** Second derivatives of the natural cubic spline through each run of valid points (Thomas algorithm). */
function splineCurvature(times: Float64Array, bpm: Float64Array): Float64Array {
  const curvature = new Float64Array(bpm.length);
  const upper = new Float64Array(bpm.length);
  for (let i = 1; i < bpm.length - 1; i++) {
    const before = times[i] - times[i - 1];
    const after = times[i + 1] - times[i];
    const bend = 6 * ((bpm[i + 1] - bpm[i]) / after - (bpm[i] - bpm[i - 1]) / before);
    // NaN at the end of a run, where a natural spline has no curvature: the runs uncouple by themselves.
    if (Number.isNaN(bend)) continue;
    const pivot = 2 * (before + after) - before * upper[i - 1];
    upper[i] = after / pivot;
    curvature[i] = (bend - before * curvature[i - 1]) / pivot;
  }
  for (let i = bpm.length - 2; i > 0; i--) curvature[i] -= upper[i] * curvature[i + 1];
  return curvature;
}
