import { bisectLeft } from 'd3-array';
import type { Run } from '#shared/numeric/series';
import type { CleaningValues } from './cleaning-parameters';
import { falseRuns } from './false-signal/index';
import { filledRuns } from './filled';
import { durationOf, ratePoints, type Recording, type Span } from './recording';

/** What became of a point. */
export const Fate = {
  kept: 0,
  lost: 1,
  outOfRange: 2,
  shortPiece: 3,
  excluded: 4,
  filled: 5,
  falseSignal: 6,
} as const;

/** The names of the fates after `kept`, as `partum clean` prints them. */
const CAUSES = ['lost', 'out-of-range', 'short-piece', 'excluded', 'filled', 'false-signal'] as const;
export type Cause = (typeof CAUSES)[number];

/** Where users overruled cleaning. */
export interface Overruled {
  /** Left out, whatever else holds. */
  exclusions: Span[];
  /** Kept wherever the rate is in range. */
  restored?: Span[];
}

/** Everything about a recording that an analysis depends on. */
export interface AnalysisInput extends Overruled {
  recording: Recording;
  secondStageS: number | null;
  /** From the end of the trace to birth, where it is known. */
  toBirthS?: number | null;
}

export interface CleanSignal extends AnalysisInput {
  times: Float64Array;
  /** NaN where the point is missing. */
  bpm: Float64Array;
  /** One `Fate` a point. */
  fates: Uint8Array;
  /** A window with a smaller measured share (0…1) is skipped. */
  minMeasured: number;
}

/** Of cleaning and resampling. Raise it whenever the same input and parameters would give another signal. */
export const PREPARATION_VERSION: number = 1;

export const TIME_EPSILON_S = 1e-9;

/** Makes such rates NaN, and gives every point its fate so far. */
function removeOutOfRange(bpm: Float64Array, { low, high }: CleaningValues): Uint8Array {
  const fates = new Uint8Array(bpm.length);
  for (let i = 0; i < bpm.length; i++) {
    if (bpm[i] >= low && bpm[i] <= high) continue;
    fates[i] = bpm[i] > 0 ? Fate.outOfRange : Fate.lost;
    bpm[i] = NaN;
  }
  return fates;
}

/** `weights` replace those of the false-signal detector, to cross-validate it. */
export function clean(input: AnalysisInput, values: CleaningValues, weights?: Float32Array): CleanSignal {
  const { recording } = input;
  const { times, bpm } = ratePoints(recording);
  const fates = removeOutOfRange(bpm, values);
  const runOf = ({ start, end }: Span): Run => ({
    from: bisectLeft(times, start),
    to: bisectLeft(times, end),
  });

  function remove(from: number, to: number, fate: number): void {
    for (let i = from; i < to; i++) {
      if (fates[i] !== Fate.kept) continue;
      fates[i] = fate;
      bpm[i] = NaN;
    }
  }

  function removeShortPieces(): void {
    for (let i = 1, pieceStart = 0; i <= bpm.length; i++) {
      if (i < bpm.length && Math.abs(bpm[i] - bpm[i - 1]) <= values.jump) continue;
      const pieceEndS = i < times.length ? times[i] : durationOf(recording);
      if (pieceEndS - times[pieceStart] < values.shortest - TIME_EPSILON_S)
        remove(pieceStart, i, Fate.shortPiece);
      pieceStart = i;
    }
  }

  const restored = (input.restored ?? [])
    .map(runOf)
    .map((run) => ({ ...run, rates: bpm.slice(run.from, run.to) }));
  removeShortPieces();

  // Beats come from an ECG, where nothing is filled in and each is the fetus's.
  if (recording.fetal.kind === 'sampled') {
    const { rateHz, values: recorded } = recording.fetal;
    const filled = values.filled === 'remove' ? filledRuns(bpm, rateHz) : [];
    for (const { from, to } of filled) remove(from, to, Fate.filled);
    if (values.falseSignal === 'remove') {
      // The detector also reads the scraps that were removed above, as they betray a change of source.
      const fetal = { rateHz, values: recorded.slice() };
      for (const { from, to } of filled) fetal.values.fill(0, from, to);
      for (const { from, to } of falseRuns(fetal, recording, weights)) remove(from, to, Fate.falseSignal);
    }
    if (fates.includes(Fate.filled) || fates.includes(Fate.falseSignal)) removeShortPieces();
  }

  for (const { from, to, rates } of restored) {
    bpm.set(rates, from);
    for (let i = from; i < to; i++) if (!Number.isNaN(bpm[i])) fates[i] = Fate.kept;
  }
  for (const { from, to } of input.exclusions.map(runOf)) remove(from, to, Fate.excluded);
  return { ...input, times, bpm, fates, minMeasured: values.minMeasured / 100 };
}

export interface Removal extends Span {
  cause: Cause;
}

/** The stretches that were not kept, in order. Each lasts until the next point. */
export function removalsOf({ times, fates, recording }: CleanSignal): Removal[] {
  const removals: Removal[] = [];
  for (let from = 0, to = 1; from < fates.length; from = to++) {
    while (fates[to] === fates[from]) to++;
    if (fates[from] === Fate.kept) continue;
    const end = to < times.length ? times[to] : durationOf(recording);
    removals.push({ start: times[from], end, cause: CAUSES[fates[from] - 1] });
  }
  return removals;
}

/** The share of the recording's duration that cleaning kept. */
export function measuredShare({ times, fates, recording }: CleanSignal): number {
  const duration = durationOf(recording);
  let keptS = 0;
  for (let i = 0; i < times.length; i++) {
    if (fates[i] === Fate.kept) keptS += (i + 1 < times.length ? times[i + 1] : duration) - times[i];
  }
  return duration > 0 ? keptS / duration : 0;
}
