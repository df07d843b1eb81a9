import { meanOver, movingMean, type Run } from '#shared/numeric/series';
import { deflectionsOf, type Deflection } from './deflections';
import { DEEP_FALL_BPM, joinUnrecovered, spanGapsInFalls } from './long-falls';
import { GRID_HZ, SMOOTHING_HALF_S, type Trace } from './trace';

export type RateEventKind = 'acceleration' | 'deceleration';

/** What an eye weighs before it calls an excursion an event. Most are logarithms, centred near 0. */
export const CUES = [
  'constant',
  'height',
  'length',
  'timeFar',
  'prominence',
  'roughness',
  'oppositeBeside',
  'lost',
] as const;
export type Cues = Record<(typeof CUES)[number], number>;

/** A stretch on one side of the baseline that may be an event. */
export interface Excursion extends Deflection {
  /** Largest measured distance from the baseline, bpm. */
  amplitude: number;
  /** Area between trace and baseline, in beats. */
  area: number;
  /** With its tails, which are no part of the event and no variability either. */
  flanks: Run;
  /** So deep for so long that it is a deceleration whatever its score. */
  isCertainFall: boolean;
  cues: Cues;
}

export interface ExcursionSettings {
  /** bpm. Every distance is judged in proportion to it. */
  amplitude: number;
  /** s */
  duration: number;
  /** s */
  longestGap: number;
  prolongedMinutes: number;
}

/** The least amplitude of an event (FIGO 2015). The other constants are ours, and their bpm scale with it. */
const FIGO_AMPLITUDE_BPM = 15;
/** `edge` and `valleyDepth` in bpm. With this `tailShare`, events are as long as experts draw them. */
const SHAPE = { edge: 2, valleyDepth: 7, valleyShare: 0.4, tailShare: 0.2 };
/** A second counts as far from a baseline not at all under `fromBpm`, and in full `rampBpm` further on. */
const FAR = { fromBpm: 7, rampBpm: 10 };
/** An excursion the other way is looked for this long on either side. */
const BESIDE_S = 40;
/** Prominence is taken over the mean rate of this long on either side. */
const SHOULDER_S = 30;
/** The tails of an event reach at most this far. */
const FLANK_S = 15;
const ROUGHNESS_HALF_S = 300;
/** A cue is ln((floor + measure) / usual): the floor keeps it finite, and `usual` centres it. */
const CUE_SCALES = {
  heightBpm: { floor: 0, usual: FIGO_AMPLITUDE_BPM },
  lengthS: { floor: 0, usual: 60 },
  timeFarS: { floor: 1, usual: 20 },
  prominenceBpm: { floor: 3, usual: 20 },
  roughnessBpm: { floor: 0.6, usual: 5 },
  oppositeBesideBpm: { floor: 5, usual: 10 },
};
/** With a smaller share measured, an excursion is mostly the line that bridges its gaps. */
const LEAST_MEASURED = 0.4;
/** Unless this much of a deep fall was measured, which leaves no doubt of it. */
const CERTAIN_FALL_S = 60;

function cue(scale: keyof typeof CUE_SCALES, measure: number): number {
  const { floor, usual } = CUE_SCALES[scale];
  return Math.log((floor + measure) / usual);
}

/** The smooth trace's distance from the baseline, and the trace's from the smooth one, both times `gain`. */
function splitTrace({ bpm, smooth, inLongGap }: Trace, baseline: Float64Array, gain: number) {
  const parts = { heights: new Float64Array(bpm.length), residual: new Float64Array(bpm.length) };
  for (let i = 0; i < bpm.length; i++) {
    parts.heights[i] = inLongGap[i] ? 0 : gain * (smooth[i] - baseline[i]);
    parts.residual[i] = Math.abs(gain * (bpm[i] - smooth[i]));
  }
  return parts;
}

export function excursionsOf(
  kind: RateEventKind,
  trace: Trace,
  baseline: Float64Array,
  settings: ExcursionSettings,
): Excursion[] {
  const { bpm, smooth, measured, inLongGap, grid } = trace;
  const sign = kind === 'acceleration' ? 1 : -1;
  const gain = (sign * FIGO_AMPLITUDE_BPM) / settings.amplitude;
  const { heights, residual } = splitTrace(trace, baseline, gain);
  const residualAround = movingMean(residual, ROUGHNESS_HALF_S);

  function timeFar({ from, to }: Deflection): number {
    let seconds = 0;
    for (let i = from; i < to; i++)
      seconds += Math.max(0, Math.min(1, (heights[i] - FAR.fromBpm) / FAR.rampBpm));
    return seconds;
  }

  function cuesOf(deflection: Deflection): Cues {
    const { from, to, peak } = deflection;
    const above = (side: number): number =>
      Number.isNaN(side) ? heights[peak] : gain * (smooth[peak] - side);
    const prominence = Math.min(
      above(meanOver(bpm, from - SHOULDER_S, from)),
      above(meanOver(bpm, to, to + SHOULDER_S)),
    );
    let beside = 0;
    for (let i = 0; i < BESIDE_S; i++)
      beside = Math.max(beside, -(heights[from - 1 - i] ?? 0), -(heights[to + i] ?? 0));
    return {
      constant: 1,
      height: cue('heightBpm', heights[peak]),
      length: cue('lengthS', to - from),
      timeFar: cue('timeFarS', timeFar(deflection)),
      prominence: cue('prominenceBpm', Math.max(0, prominence)),
      roughness: cue('roughnessBpm', meanOver(residual, from, to) + residualAround[peak]),
      oppositeBeside: cue('oppositeBesideBpm', beside),
      lost: 1 - meanOver(measured, from, to),
    };
  }

  const distanceAt = (i: number): number => sign * (bpm[i] - baseline[i]);
  const heightAt = (i: number): number => gain * (bpm[i] - baseline[i]);

  function deflections(): Deflection[] {
    if (kind === 'acceleration') return deflectionsOf(heights, SHAPE);
    spanGapsInFalls(heights, inLongGap, heightAt, settings.longestGap);
    return joinUnrecovered(deflectionsOf(heights, SHAPE), heights, 60 * settings.prolongedMinutes);
  }

  return deflections().flatMap((deflection) => {
    // Smoothing has widened the deflection; the trace itself says where it leaves the baseline and returns.
    const { peak } = deflection;
    let { from, to } = deflection;
    for (let i = from; i < Math.min(peak, deflection.from + SMOOTHING_HALF_S); i++)
      if (heightAt(i) < SHAPE.edge) from = i + 1;
    for (let i = to - 1; i > Math.max(peak, deflection.to - SMOOTHING_HALF_S - 1); i--)
      if (heightAt(i) < SHAPE.edge) to = i;
    if (to - from <= settings.duration) return [];

    let amplitude = 0;
    let area = 0;
    let deepS = 0;
    for (let i = from; i < to; i++) {
      // The summit as it is printed: a one-second mean would blunt it.
      for (let k = GRID_HZ * i; k < GRID_HZ * (i + 1); k++)
        if (grid.measured[k]) amplitude = Math.max(amplitude, sign * (grid.values[k] - baseline[i]));
      if (!inLongGap[i]) area += Math.max(0, distanceAt(i)) / 60;
      if (heightAt(i) > DEEP_FALL_BPM) deepS += measured[i];
    }
    const isCertainFall = kind === 'deceleration' && deepS >= CERTAIN_FALL_S;
    if (amplitude <= settings.amplitude) return [];
    if (meanOver(measured, from, to) < LEAST_MEASURED && !isCertainFall) return [];
    const flanks = { from, to };
    while (flanks.from > from - FLANK_S && heights[flanks.from - 1] > SHAPE.edge) flanks.from--;
    while (flanks.to < to + FLANK_S && heights[flanks.to] > SHAPE.edge) flanks.to++;
    return [{ from, to, peak, amplitude, area, flanks, isCertainFall, cues: cuesOf(deflection) }];
  });
}
