import type { Acceleration, Contraction, Deceleration } from '#shared/labels/computed';
import type { Run } from '#shared/numeric/series';
import type { CleanSignal } from '#shared/signal/clean';
import { durationOf } from '#shared/signal/recording';
import { sharedGrid, type Grid } from '#shared/signal/resample';
import { baselineOf } from './baseline';
import { contractionsOf } from './contractions';
import { causeOf, NEAR_NADIR_SHARE, typeOf } from './deceleration-type';
import { excursionsOf, type Excursion, type RateEventKind } from './excursions';
import type { MorphologyValues } from './parameters';
import { rounded } from './rounded';
import { scoreOf, WEIGHTS } from './score';
import { GRID_HZ, traceOf, type Trace } from './trace';

/** A recording read as an obstetrician reads it. Events are in order of time. */
export interface Reading {
  grid: Grid;
  trace: Trace;
  /** The end of the recording, or of its period. The trace stops earlier, at the last point that was measured. */
  endS: number;
  /** One value for each second of the trace, in bpm. */
  baseline: Float64Array;
  accelerations: Acceleration[];
  decelerations: Deceleration[];
  contractions: Contraction[];
  /** 1 for each second of the trace that lies in an acceleration or a deceleration, or on its flanks. */
  inEvent: Uint8Array;
  /** The places of each deceleration with its flanks. */
  decelerationFlanks: Run[];
}

export function readingOf(signal: CleanSignal, values: MorphologyValues): Reading {
  const grid = sharedGrid(signal, GRID_HZ);
  const trace = traceOf(grid, values.longestGap);
  const baseline = baselineOf(trace, values);
  const contractions = contractionsOf(signal.recording.uterine, values.contractionRise);
  const inEvent = new Uint8Array(trace.bpm.length);
  const decelerationFlanks: Run[] = [];
  const lastS = grid.startS + grid.values.length / GRID_HZ;

  function accepted(kind: RateEventKind): (Excursion & { score: number })[] {
    const events = excursionsOf(kind, trace, baseline, values)
      .map((excursion) => ({ ...excursion, score: scoreOf(excursion.cues, WEIGHTS[kind]) }))
      .filter(({ score, isCertainFall }) => isCertainFall || score >= values.certainty / 100);
    for (const { flanks } of events) {
      inEvent.fill(1, flanks.from, flanks.to);
      if (kind === 'deceleration') decelerationFlanks.push(flanks);
    }
    return events;
  }

  const measuresOf = ({ from, to, peak, amplitude, area, score }: Excursion & { score: number }) => ({
    start: rounded(trace.startS + from),
    end: rounded(Math.min(lastS, trace.startS + to)),
    peakS: rounded(Math.min(lastS, trace.startS + peak + 0.5)),
    amplitude: rounded(amplitude),
    area: rounded(area),
    score: rounded(score),
  });

  const accelerations = accepted('acceleration').map((event): Acceleration => ({
    kind: 'acceleration',
    ...measuresOf(event),
  }));
  const decelerations = accepted('deceleration').map((event): Deceleration => {
    const measures = measuresOf(event);
    const depthAt = (i: number): number => baseline[i] - trace.smooth[i];
    let nearNadir = event.from;
    while (depthAt(nearNadir) < NEAR_NADIR_SHARE * depthAt(event.peak)) nearNadir++;
    const cause = causeOf(measures, contractions);
    return {
      kind: 'deceleration',
      type: typeOf({ ...measures, nearNadirS: trace.startS + nearNadir }, contractions, values),
      deep: event.amplitude > values.deepBpm,
      ...measures,
      lagS: cause ? rounded(measures.peakS - cause.peakS) : null,
    };
  });
  const { fetal } = signal.recording;
  const endS = ((fetal.kind === 'sampled' && fetal.startS) || 0) + durationOf(signal.recording);
  return {
    grid,
    trace,
    endS,
    baseline,
    accelerations,
    decelerations,
    contractions,
    inEvent,
    decelerationFlanks,
  };
}
