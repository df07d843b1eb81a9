import type { Findings } from '../method';

// Declared with `type`, so that each is a `ComputedEvent`. Times are seconds from the start of the recording.

export type Contraction = {
  kind: 'contraction';
  start: number;
  end: number;
  peakS: number;
  /** Above the resting tone, in the units of the uterine channel. */
  amplitude: number;
};

type RateEvent = {
  start: number;
  end: number;
  /** The summit or the nadir. */
  peakS: number;
  /** Height or depth from the baseline, positive, in bpm. */
  amplitude: number;
  /** Beats gained or lost against the baseline. */
  area: number;
  /** The estimated chance that experts would mark it, 0…1. */
  score: number;
};

export type Acceleration = RateEvent & { kind: 'acceleration' };

export type DecelerationType = 'early' | 'variable' | 'late' | 'prolonged';

export type Deceleration = RateEvent & {
  kind: 'deceleration';
  type: DecelerationType;
  deep: boolean;
  /** From the peak of its contraction to the nadir; null where it has no contraction. */
  lagS: number | null;
};

export type MorphologyEvent = Contraction | Acceleration | Deceleration;

/** The events of a result of this method. */
export function eventsOf(findings: Findings): MorphologyEvent[] {
  return (findings.events ?? []) as MorphologyEvent[];
}

/** Rounds to hundredths, which keeps stored events short. */
export function rounded(value: number): number {
  return Math.round(100 * value) / 100;
}

/** "Acceleration", "Late deceleration, deep". */
export function nameOf(event: MorphologyEvent): string {
  const name =
    event.kind === 'deceleration' ? `${event.type} deceleration${event.deep ? ', deep' : ''}` : event.kind;
  return name[0].toUpperCase() + name.slice(1);
}
