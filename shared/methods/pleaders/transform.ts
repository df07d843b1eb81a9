import { bisectLeft } from 'd3-array';
import type { CleanSignal } from '#shared/signal/clean';
import { resample, type Grid } from '#shared/signal/resample';
import { windowsOf, type GridWindow } from '#shared/signal/windows';
import { packSummaries, pValue, type OctaveSummary } from './coefficients';
import { cumulantsOf, measuredLeaders, visitLeaders } from './leaders';
import { windowSize, type PleadersValues } from './parameters';
import { leaderCapacity, waveletMagnitudes, type Octave } from './wavelet';

/** Where the analysis stops, if before the end of the recording. */
export function cutOf({ secondStageS }: CleanSignal, { until }: PleadersValues): number | null {
  return until === 'second-stage' ? secondStageS : null;
}

export function pleadersWindows(
  signal: CleanSignal,
  values: PleadersValues,
): { grid: Grid; size: number; windows: GridWindow[] } {
  const end = bisectLeft(signal.times, cutOf(signal, values) ?? Infinity);
  const points = { times: signal.times.subarray(0, end), bpm: signal.bpm.subarray(0, end) };
  const grid = resample(points, values.rate, 'cubic');
  const size = windowSize(values);
  const hop = values.sliding ? Math.round(60 * values.step * values.rate) : grid.values.length + 1;
  return { grid, size, windows: windowsOf(grid, size, hop, signal.minMeasured) };
}

/** Every octave that can hold a leader, and which of its leaders are measured enough. */
export function decompose(
  samples: Float64Array,
  measured: Uint8Array,
  { moments, gamma, leaderMeasured }: PleadersValues,
): { details: Octave[]; usable: Uint8Array[] } {
  const octaves = leaderCapacity(samples.length, moments).length;
  return {
    details: waveletMagnitudes(samples, moments, gamma, octaves),
    usable: measuredLeaders(measured, octaves, leaderMeasured / 100),
  };
}

/** One window's coefficients: every octave for every p, so that any range can be fitted later. */
export function leaderCoefficients(
  samples: Float64Array,
  measured: Uint8Array,
  values: PleadersValues,
): Float64Array {
  const { details, usable } = decompose(samples, measured, values);
  return packSummaries(
    values.p.map((p) => {
      const summaries: OctaveSummary[] = [];
      visitLeaders(details, usable, pValue(p), (_, logs, meanPower) =>
        summaries.push({ ...cumulantsOf(logs), logPower: Math.log2(meanPower) }),
      );
      return summaries;
    }),
  );
}
