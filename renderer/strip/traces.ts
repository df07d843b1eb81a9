import { bisectLeft, bisectRight, quantile } from 'd3-array';
import { memoised } from '#shared/memoised';
import { Fate, type CleanSignal } from '#shared/signal/clean';
import { durationOf, ratePoints, type Channel, type Span } from '#shared/signal/recording';
import { xOf, type View } from './geometry';

/** NaN breaks the line. */
export interface Series {
  times: Float64Array;
  values: Float64Array;
}

/** A recording as the strip draws it. */
export interface Traces {
  durationS: number;
  kept: Series;
  /** What the monitor wrote and cleaning removed. */
  removed: Series;
  excluded: Series;
  maternal: Series | null;
  uterine: Series | null;
  uterineRange: [number, number] | null;
}

export function tracesOf(signal: CleanSignal): Traces {
  const { recording, times, fates } = signal;
  const durationS = durationOf(recording);
  const raw = ratePoints(recording).bpm;
  const isRemoved = (i: number): boolean =>
    fates[i] !== Fate.kept && fates[i] !== Fate.lost && fates[i] !== Fate.excluded;
  const uterine = recording.uterine ? seriesOf(recording.uterine, -Infinity) : null;
  return {
    durationS,
    kept: { times, values: signal.bpm },
    removed: { times, values: raw.map((bpm, i) => (isRemoved(i) ? bpm : NaN)) },
    excluded: { times, values: raw.map((bpm, i) => (fates[i] === Fate.excluded ? bpm : NaN)) },
    maternal: recording.maternal?.values.some((bpm) => bpm > 0) ? seriesOf(recording.maternal, 0) : null,
    uterine,
    uterineRange: uterine && uterineRangeOf(uterine.values),
  };
}

function seriesOf({ rateHz, values }: Channel, lostAtOrBelow: number): Series {
  return {
    times: values.map((_, i) => i / rateHz),
    values: values.map((value) => (value > lostAtOrBelow ? value : NaN)),
  };
}

/** The paper's 0–100, unless the channel is in other units. */
function uterineRangeOf(values: Float64Array): [number, number] {
  const stride = Math.ceil(values.length / 5000);
  const some = values.filter((_, i) => i % stride === 0);
  const low = quantile(some, 0.005) ?? 0;
  const high = quantile(some, 0.995) ?? 0;
  return high > low && (low < -10 || high > 130 || high < 5) ? [Math.min(0, low), high] : [0, 100];
}

/** The value of the last point at or before `timeS`; NaN in a gap and past either end. */
export function valueAtTime({ times, values }: Series, timeS: number): number {
  return timeS > times[times.length - 1] + 1 ? NaN : (values[bisectRight(times, timeS) - 1] ?? NaN);
}

interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
}

/**
 * Only the lowest and the highest point of each pixel column, so that no spike is lost at any zoom, and one NaN
 * for each gap. The columns are fixed in time, so that panning does not shimmer.
 */
function extremesByColumn({ times, values }: Series, pxPerS: number): Series {
  const kept: number[] = [];
  for (let i = 0; i < times.length;) {
    if (Number.isNaN(values[i])) {
      kept.push(i);
      while (Number.isNaN(values[i])) i++;
      continue;
    }
    const columnEndS = (Math.floor(times[i] * pxPerS) + 1) / pxPerS;
    let lowest = i;
    let highest = i;
    for (i++; i < times.length && times[i] < columnEndS && !Number.isNaN(values[i]); i++) {
      if (values[i] < values[lowest]) lowest = i;
      else if (values[i] > values[highest]) highest = i;
    }
    kept.push(Math.min(lowest, highest));
    if (lowest !== highest) kept.push(Math.max(lowest, highest));
  }
  const thin = { times: new Float64Array(kept.length), values: new Float64Array(kept.length) };
  for (let k = 0; k < kept.length; k++) {
    thin.times[k] = times[kept[k]];
    thin.values[k] = values[kept[k]];
  }
  return thin;
}

const lastZoomOf = memoised((series: Series) => ({ pxPerS: NaN, series }));

/** What can be seen of a series. It is remembered, as a pan would else read every sample in every frame. */
export function atZoom(whole: Series, pxPerS: number): Series {
  const last = lastZoomOf(whole);
  if (last.pxPerS !== pxPerS) Object.assign(last, { pxPerS, series: extremesByColumn(whole, pxPerS) });
  return last.series;
}

/** Draws the points from `fromS` to `toS`. */
export function traceLine(
  pen: Pen,
  series: Series,
  view: View,
  [fromS, toS]: [number, number],
  y: (value: number) => number,
): void {
  const { times, values } = atZoom(series, view.pxPerS);
  const end = Math.min(times.length, bisectRight(times, toS) + 1);
  const first = Math.max(0, bisectLeft(times, fromS) - 1);
  for (let i = first; i < end; i++) {
    if (Number.isNaN(values[i])) continue;
    const x = xOf(view, times[i]);
    // A run starts half a pixel early, so that a lone point shows.
    if (i === first || Number.isNaN(values[i - 1])) pen.moveTo(x - 0.5, y(values[i]));
    pen.lineTo(x, y(values[i]));
  }
}

/** The stretches above (`side` 1) or below (−1) a limit, each with its farthest value. Pauses up to `pauseS` are closed. */
export function runsOutside(
  { times, values }: Series,
  [fromS, toS]: [number, number],
  limit: number,
  side: number,
  pauseS: number,
): (Span & { extreme: number; extremeS: number })[] {
  const runs: ReturnType<typeof runsOutside> = [];
  for (let i = bisectLeft(times, fromS), end = bisectRight(times, toS); i < end; i++) {
    if (!(side * (values[i] - limit) > 0)) continue;
    const [last, here] = [runs.at(-1), { extreme: values[i], extremeS: times[i] }];
    if (!last || times[i] - last.end > pauseS) runs.push({ start: times[i], end: times[i], ...here });
    else Object.assign(last, { end: times[i] }, side * (values[i] - last.extreme) > 0 && here);
  }
  return runs;
}
