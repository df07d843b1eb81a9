import { range, sum } from 'd3-array';
import { transformWindows } from '#shared/analysis/analyse';
import type { Estimator } from '#shared/analysis/estimator';
import { formatNumber } from '#shared/format';
import { plainReason, reasonWith } from '#shared/reasons/declare';
import { inWords } from '#shared/reasons/in-words';
import type { Reason } from '#shared/reasons/reason';
import { TIME_EPSILON_S, type CleanSignal } from '#shared/signal/clean';
import { sharedGrid, unbridged, type Grid } from '#shared/signal/resample';
import { roundingSteps } from '#shared/signal/rounding';
import { layWindows, type WindowLayout } from '#shared/signal/windows';
import {
  byFeature,
  coefficientsOf,
  curveNames,
  curvesOf,
  type FeatureKey,
  type ScaleCurves,
} from './coefficients';
import { scaleCurves } from './fast/curves';
import { FEATURES } from './features';
import { LOSS_LIMITS } from './loss-limits';
import { averagedBand, distanceParameters, samplesIn, type DistanceValues } from './parameters';

/** The grid is not bridged: its unmeasured values are NaN. */
export function distanceWindows(signal: CleanSignal, values: DistanceValues): WindowLayout {
  const bridged = sharedGrid(signal, values.rate);
  const grid = { ...bridged, values: unbridged(bridged) };
  const [size, hop] = [values.window, values.hop].map((minutes) => samplesIn(60 * minutes, values));
  return { grid, size, windows: layWindows(grid, size, hop, signal.minMeasured) };
}

/** For each point of the grid, the dither's width in bpm: the step to which the rate before it was rounded. */
function resolutionsOn(grid: Grid, { times, bpm }: CleanSignal, dither: number | null): Float64Array {
  const resolutions = new Float64Array(grid.values.length);
  if (dither !== null) return resolutions.fill(dither);
  const { startS, rateHz } = grid;
  const steps = roundingSteps(bpm);
  for (let n = 0, i = 0; n < resolutions.length; n++) {
    while (i + 1 < times.length && times[i + 1] <= startS + n / rateHz + TIME_EPSILON_S) i++;
    resolutions[n] = steps[i];
  }
  return resolutions;
}

/** Gives the curves at the scales `taus` of the window at an offset. */
export function curvesOfWindows(
  signal: CleanSignal,
  { grid, size }: WindowLayout,
  taus: number[],
  values: DistanceValues,
): (offset: number) => ScaleCurves {
  const all = resolutionsOn(grid, signal, values.dither);
  return (offset) => {
    const [samples, resolutions] = [grid.values, all].map((series) => series.subarray(offset, offset + size));
    return scaleCurves(samples, taus, { ...values, resolutions });
  };
}

/** The scales, in samples, that the transform computes. */
export function computedScales(values: DistanceValues): number[] {
  return range(samplesIn(values.scaleFrom, values), samplesIn(values.scaleTo, values) + 1);
}

const NO_VARYING_BLOCK = plainReason(
  'distance.no-varying-block',
  'every block is constant or has a missing sample',
);
const NO_WHOLE_BLOCK = plainReason('distance.no-whole-block', 'every block has a missing sample');
const TIES = plainReason('distance.ties', 'values repeat exactly, so the monitor resolution must be above 0');
const fewPairs = reasonWith(
  'distance.few-pairs',
  ({ least }: { least: number }) => `no series of samples has ${least} measured pairs`,
);
const atScale = reasonWith(
  'distance.at-scale',
  ({ scaleS, why }: { scaleS: number; why: Reason }) =>
    `at the scale of ${formatNumber(scaleS)} s, ${inWords(why)}`,
);

function reasonFor(key: FeatureKey, value: number, { minPairs }: DistanceValues): Reason {
  if (key === 'R') return NO_VARYING_BLOCK;
  if (key !== 'h') return NO_WHOLE_BLOCK;
  return Number.isNaN(value) ? fewPairs({ least: minPairs }) : TIES;
}

export const distanceEstimator: Estimator<DistanceValues> = {
  ...distanceParameters,
  version: 1,
  lossLimits: () => LOSS_LIMITS.default,

  features: () => Object.values(FEATURES),
  coefficientTable: {
    description: 'Each feature at each scale, in seconds: m and sigma in bpm, R a pure number, h in nats.',
    names: curveNames,
  },

  transform(signal, values, checkpoint, known) {
    const layout = distanceWindows(signal, values);
    const curvesAt = curvesOfWindows(signal, layout, computedScales(values), values);
    return transformWindows(layout, checkpoint, (offset) => coefficientsOf(curvesAt(offset)), known);
  },

  windowInputs(signal, values) {
    const { grid, size, windows } = distanceWindows(signal, values);
    const all = [grid.values, resolutionsOn(grid, signal, values.dither)];
    return (index) => all.map((series) => series.subarray(windows[index].offset).subarray(0, size));
  },

  fit(coefficients, values) {
    const curves = curvesOf(coefficients);
    const indexOf = (seconds: number): number =>
      samplesIn(seconds, values) - samplesIn(curves.scalesS[0], values);
    const [from, to] = averagedBand(values).map(indexOf);
    return {
      features: byFeature((key) => {
        const band = curves[key].slice(from, to + 1);
        const lacking = band.findIndex((value) => !Number.isFinite(value));
        if (lacking < 0) return sum(band) / band.length;
        const why = reasonFor(key, band[lacking], values);
        return { missing: atScale({ scaleS: curves.scalesS[from + lacking], why }) };
      }),
    };
  },
};
