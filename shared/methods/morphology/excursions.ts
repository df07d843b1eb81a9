import { meanOver, movingMean } from '#shared/numeric/series';
import type { Baselines } from './baseline';
import { humpsOf, type Hump } from './humps';
import { SMOOTHING_HALF_S, type Trace } from './trace';

export type RateEventKind = 'acceleration' | 'deceleration';

/** What an eye weighs before it calls an excursion an event. Most are logarithms, centred near 0. */
export const CUES = [
  'constant',
  'height',
  'length',
  'timeFar',
  'timeFarFromSupple',
  'prominence',
  'roughness',
  'oppositeBeside',
  'oppositeAround',
  'lost',
] as const;
export type Cues = Record<(typeof CUES)[number], number>;

/** A stretch on one side of the baseline that may be an event. */
export interface Excursion extends Hump {
  /** Largest measured distance from the baseline, bpm. */
  amplitude: number;
  /** Area between trace and baseline, in beats. */
  area: number;
  cues: Cues;
}

export interface ExcursionSettings {
  /** bpm. Every distance is judged in proportion to it. */
  amplitude: number;
  /** s */
  duration: number;
}

const SHAPE = { edge: 2, valleyDepth: 7, valleyShare: 0.4, tailShare: 0.12 };
const FIGO_AMPLITUDE = 15;
const AROUND_S = 400;
/** With a smaller share measured, an excursion is mostly the line that bridges its gaps. */
const LEAST_MEASURED = 0.4;

export function excursionsOf(
  kind: RateEventKind,
  trace: Trace,
  { baseline, supple }: Baselines,
  settings: ExcursionSettings,
): Excursion[] {
  const { bpm, smooth, measured, broken } = trace;
  const sign = kind === 'acceleration' ? 1 : -1;
  const gain = (sign * FIGO_AMPLITUDE) / settings.amplitude;
  const heights = new Float64Array(bpm.length);
  const opposite = new Float64Array(bpm.length);
  const jitter = new Float64Array(bpm.length);
  for (let i = 0; i < bpm.length; i++) {
    heights[i] = broken[i] ? 0 : gain * (smooth[i] - baseline[i]);
    opposite[i] = Math.min(20, Math.max(0, -heights[i] - 5));
    jitter[i] = Math.abs(gain * (bpm[i] - smooth[i]));
  }
  const oppositeAround = movingMean(opposite, AROUND_S);
  const jitterAround = movingMean(jitter, 300);

  /** Seconds far from a level: none counts under 7 bpm, each in full from 17. */
  function timeFar({ from, to }: Hump, level: Float64Array): number {
    let seconds = 0;
    for (let i = from; i < to; i++)
      seconds += Math.max(0, Math.min(1, (gain * (smooth[i] - level[i]) - 7) / 10));
    return seconds;
  }

  function cuesOf(hump: Hump): Cues {
    const { from, to, peak } = hump;
    const above = (side: number): number =>
      Number.isNaN(side) ? heights[peak] : gain * (smooth[peak] - side);
    const prominence = Math.min(above(meanOver(bpm, from - 30, from)), above(meanOver(bpm, to, to + 30)));
    let beside = 0;
    for (let i = 0; i < 40; i++)
      beside = Math.max(beside, -(heights[from - 1 - i] ?? 0), -(heights[to + i] ?? 0));
    return {
      constant: 1,
      height: Math.log(heights[peak] / 15),
      length: Math.log((to - from) / 60),
      timeFar: Math.log((1 + timeFar(hump, baseline)) / 20),
      timeFarFromSupple: Math.log((1 + timeFar(hump, supple)) / 20),
      prominence: Math.log((3 + Math.max(0, prominence)) / 20),
      roughness: Math.log((0.6 + meanOver(jitter, from, to) + jitterAround[peak]) / 5),
      oppositeBeside: Math.log((5 + beside) / 10),
      oppositeAround: Math.log(0.5 + oppositeAround[peak]),
      lost: 1 - meanOver(measured, from, to),
    };
  }

  const distanceAt = (i: number): number => sign * (bpm[i] - baseline[i]);

  return humpsOf(heights, SHAPE).flatMap((hump) => {
    let { from, to } = hump;
    let amplitude = 0;
    for (let i = from; i < to; i++) if (measured[i] > 0) amplitude = Math.max(amplitude, distanceAt(i));
    // Smoothing has widened the hump; the trace itself says where it starts and ends.
    const tail = SHAPE.tailShare * amplitude;
    while (from < Math.min(hump.peak, hump.from + SMOOTHING_HALF_S) && distanceAt(from) < tail) from++;
    while (to > Math.max(hump.peak + 1, hump.to - SMOOTHING_HALF_S) && distanceAt(to - 1) < tail) to--;
    if (amplitude <= settings.amplitude || to - from <= settings.duration) return [];
    if (meanOver(measured, from, to) < LEAST_MEASURED) return [];

    let area = 0;
    for (let i = from; i < to; i++) area += Math.max(0, distanceAt(i)) / 60;
    return [{ from, to, peak: hump.peak, amplitude, area, cues: cuesOf(hump) }];
  });
}
