import { median } from 'd3-array';
import { readableMinutes, type Minute } from './patterns';
import type { Reading } from './reading';

// What the panel's class is computed from. Each measure is NaN where too little signal is left to read it.

/** The obstetricians classed half an hour, having seen the half hour before it. */
export const HALF_HOUR_S = 1800;
/** The rate under which FIGO 2015 calls a baseline pathological. */
export const LOW_RATE_BPM = 100;
/** A half hour with less signal than this is not read. Ours. */
const LEAST_MEASURED_S = 300;

export interface PanelMeasures {
  /** Beats lost in decelerations, a minute. */
  decelerations: number;
  /** The same in the half hour before. */
  earlierDecelerations: number;
  /** % of the measured time under `LOW_RATE_BPM`. */
  lowRate: number;
  /** Mean over the hour, bpm. */
  baseline: number;
  /** Median over the hour, bpm. */
  bandwidth: number;
  /** Median over the minutes of the mean change from one second to the next outside events, bpm. */
  fineVariability: number;
  /** In the half hour, or at that pace in a shorter trace. */
  accelerations: number;
}

function fineVariabilityOf({ trace, inEvent }: Reading, { start }: Minute): number {
  const from = Math.round(start - trace.startS);
  const isQuiet = (i: number): boolean => !inEvent[i] && trace.measured[i] === 1;
  let sum = 0;
  let count = 0;
  for (let i = from + 1; i < from + 60; i++) {
    if (!isQuiet(i - 1) || !isQuiet(i)) continue;
    sum += Math.abs(trace.bpm[i] - trace.bpm[i - 1]);
    count++;
  }
  return sum / count;
}

/** Of the last half hour of the trace, unless a measure says otherwise. */
export function panelMeasuresOf(reading: Reading): PanelMeasures {
  const { trace, baseline, inEvent } = reading;
  const { startS, bpm, measured, inLongGap } = trace;
  const end = bpm.length;
  const [hour, half] = [2, 1].map((halves) => Math.max(0, end - halves * HALF_HOUR_S));

  const meanOf = (
    from: number,
    to: number,
    weightAt: (i: number) => number,
    valueAt: (i: number) => number,
  ) => {
    let sum = 0;
    let weight = 0;
    for (let i = from; i < to; i++) {
      sum += weightAt(i) * valueAt(i);
      weight += weightAt(i);
    }
    return weight >= LEAST_MEASURED_S ? sum / weight : NaN;
  };
  const isMeasured = (i: number): number => measured[i];
  // Short gaps count as they are bridged: signal is lost more often in a deceleration than outside one.
  const isReadable = (i: number): number => 1 - inLongGap[i];
  const depthAt = (i: number): number => inEvent[i] * Math.max(0, baseline[i] - bpm[i]);

  const minutes = readableMinutes(reading, startS + hour);
  const lastMinutes = minutes.filter(({ start }) => start >= startS + half);
  const accelerations = reading.accelerations.filter(({ peakS }) => peakS >= startS + half);
  return {
    decelerations: meanOf(half, end, isReadable, depthAt),
    earlierDecelerations: meanOf(hour, half, isReadable, depthAt),
    lowRate: 100 * meanOf(half, end, isMeasured, (i) => Number(bpm[i] < LOW_RATE_BPM)),
    baseline: meanOf(hour, end, isMeasured, (i) => baseline[i]),
    bandwidth: median(minutes, ({ bandwidth }) => bandwidth) ?? NaN,
    fineVariability: median(lastMinutes, (minute) => fineVariabilityOf(reading, minute)) ?? NaN,
    accelerations: (accelerations.length * HALF_HOUR_S) / (end - half),
  };
}
