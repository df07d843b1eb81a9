import { range } from 'd3-array';
import { transformWindows } from '#shared/analysis/analyse';
import type { Estimate, Estimator } from '#shared/analysis/estimator';
import { formatNumber } from '#shared/format';
import { reasonWith } from '#shared/reasons/declare';
import type { Reason } from '#shared/reasons/reason';
import type { CleanSignal } from '#shared/signal/clean';
import { sharedGrid } from '#shared/signal/resample';
import { layWindows, type WindowLayout } from '#shared/signal/windows';
import { octaveScale } from './coefficients';
import { firstOrderLine, secondOrderLine, type ScalingLine } from './exponents';
import { scatter } from './fast/transform';
import { LOSS_LIMITS } from './loss-limits';
import { scatteringParameters, type ScatteringValues } from './parameters';

export function scatteringWindows(signal: CleanSignal, { rate, J, overlap }: ScatteringValues): WindowLayout {
  const grid = sharedGrid(signal, rate);
  const size = 2 ** J;
  return {
    grid,
    size,
    windows: layWindows(grid, size, Math.round(size * (1 - overlap / 100)), signal.minMeasured),
  };
}

function band(j: number, rateHz: number): string {
  const { lowHz, highHz } = octaveScale(j, rateHz);
  return `${formatNumber(lowHz)}–${formatNumber(highHz)} Hz`;
}

const smoothedByMonitor = reasonWith(
  'scattering.smoothed-by-monitor',
  ({ analysisHz, monitorHz }: Record<'analysisHz' | 'monitorHz', number>) =>
    `z2(2), or z2_2, describes ${band(2, analysisHz)}, where a ${formatNumber(monitorHz)} Hz Doppler trace holds little real signal. ` +
    'The paper used beat-to-beat scalp-electrode data.',
);

/** A monitor's trace is smoothed and held between beats, so its top octave is mostly the monitor's own. */
function samplingNotes({ recording: { fetal } }: CleanSignal, { rate }: ScatteringValues): Reason[] {
  if (fetal.kind !== 'sampled' || fetal.rateHz > 2 * octaveScale(2, rate).highHz) return [];
  return [smoothedByMonitor({ analysisHz: rate, monitorHz: fetal.rateHz })];
}

const slopeOf = (line: ScalingLine): Estimate => ('missing' in line ? line : line.slope);

export const scatteringEstimator: Estimator<ScatteringValues> = {
  ...scatteringParameters,
  version: 1,
  lossLimits: ({ gaps }) => LOSS_LIMITS[gaps === 'bridge' ? 'bridged' : 'default'],

  features: ({ z2Octaves, rate }) => [
    {
      key: 'z1',
      label: 'z1',
      unit: '',
      description:
        'Correlation exponent: the larger, the weaker fast variability is beside slow variability.',
    },
    ...z2Octaves.map((j1) => ({
      key: `z2_${j1}`,
      label: `z2(${j1})`,
      unit: '',
      description: `Intermittency exponent: the larger, the more the variability at ${band(Number(j1), rate)} comes in bursts.`,
    })),
  ],
  coefficientTable: {
    description:
      'S_j is the first-order coefficient of octave j, and S_j1_j2 the second-order one before it is divided by S_j1. All are in bpm.',
    names: (_, { J }) => [
      ...range(1, J + 1).map((j) => `S_${j}`),
      ...range(1, J).flatMap((j1) => range(j1 + 1, J + 1).map((j2) => `S_${j1}_${j2}`)),
    ],
  },

  transform(signal, values, checkpoint) {
    const layout = scatteringWindows(signal, values);
    const measured = values.gaps === 'weighted' ? layout.grid.measured : undefined;
    let read: ((centre: number) => Float64Array) | undefined;
    const transform = transformWindows(layout, checkpoint, (offset) => {
      read ??= scatter(layout.grid.values, values.J, measured, checkpoint);
      return read(offset + layout.size / 2);
    });
    const notes = samplingNotes(signal, values);
    return notes.length > 0 ? { ...transform, notes } : transform;
  },

  fit(coefficients, values) {
    const features: Record<string, Estimate> = { z1: slopeOf(firstOrderLine(coefficients, values)) };
    for (const j1 of values.z2Octaves)
      features[`z2_${j1}`] = slopeOf(secondOrderLine(coefficients, Number(j1), values));
    return { features };
  },
};
