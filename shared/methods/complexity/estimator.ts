import { range } from 'd3-array';
import { transformWindows } from '#shared/analysis/analyse';
import type { Estimator, FeatureInfo } from '#shared/analysis/estimator';
import { countOf } from '#shared/format';
import { fitLine } from '#shared/numeric/line';
import { reasonWith } from '#shared/reasons/declare';
import type { CleanSignal } from '#shared/signal/clean';
import { sharedGrid, type Grid } from '#shared/signal/resample';
import { layWindows, type WindowLayout } from '#shared/signal/windows';
import { logErrorsOf } from './coefficients';
import { meanErrors } from './fast/search';
import type { WindowSamples } from './fast/templates';
import { LOSS_LIMITS } from './loss-limits';
import { complexityParameters, hopOf, type ComplexityValues } from './parameters';
import { fitTwoPieces } from './two-pieces';

const exactFit = reasonWith(
  'complexity.exact-fit',
  ({ templates }: { templates: number }) =>
    `the fit with ${countOf(templates, 'template')} is exact, and an error of 0 has no logarithm`,
);

const TWO_PIECE_FEATURES: FeatureInfo[] = [
  {
    key: 'kappa_1',
    label: 'κ before the knee',
    unit: 'per template',
    description: 'The slope of the first of two joined lines: how fast the largest shapes are taken up.',
  },
  {
    key: 'kappa_2',
    label: 'κ after the knee',
    unit: 'per template',
    description: 'The slope of the second line: how fast finer variability is taken up.',
  },
  {
    key: 'theta_1',
    label: 'θ of the first line',
    unit: 'ln bpm²',
    description: 'The height of the first of two joined lines at L = 0.',
  },
  {
    key: 'knee',
    label: 'Knee',
    unit: 'templates',
    description: 'The number of templates at which the two lines meet.',
  },
];

export function complexityWindows(signal: CleanSignal, values: ComplexityValues): WindowLayout {
  const grid = sharedGrid(signal, values.rate);
  const size = values.window;
  return { grid, size, windows: layWindows(grid, size, hopOf(values), signal.minMeasured) };
}

export function samplesAt({ values, measured }: Grid, offset: number, size: number): WindowSamples {
  return {
    values: values.subarray(offset, offset + size),
    measured: measured.subarray(offset, offset + size),
  };
}

export const complexityEstimator: Estimator<ComplexityValues> = {
  ...complexityParameters,
  version: 1,
  lossLimits: () => LOSS_LIMITS.default,

  features: ({ pieces }) => [
    {
      key: 'kappa',
      label: 'κ',
      unit: 'per template',
      description:
        'How fast the error falls as straight pieces are added. Far below 0, large shapes such as decelerations dominate; near 0, short-term variability does.',
    },
    {
      key: 'theta',
      label: 'θ',
      unit: 'ln bpm²',
      description:
        'The overall variability of the window: the logarithm of the error before any piece is fitted.',
    },
    ...(pieces === 2 ? TWO_PIECE_FEATURES : []),
  ],
  coefficientTable: {
    description: 'C_L is C(L)/N: the mean squared error, in bpm², of the best fit with L templates.',
    names: (coefficients) => Array.from(coefficients, (_, index) => `C_${index + 1}`),
  },

  transform(signal, values, checkpoint, known) {
    const layout = complexityWindows(signal, values);
    return transformWindows(
      layout,
      checkpoint,
      (offset) => meanErrors(samplesAt(layout.grid, offset, layout.size), values),
      known,
    );
  },

  windowInputs(signal, values) {
    const { grid, size, windows } = complexityWindows(signal, values);
    return (index) => {
      const { values: bpm, measured } = samplesAt(grid, windows[index].offset, size);
      return [bpm, measured];
    };
  },

  fit(coefficients, values) {
    const { fitFrom, fitTo, pieces } = values;
    const logErrors = logErrorsOf(coefficients).slice(fitFrom - 1, fitTo ?? undefined);
    const exact = logErrors.indexOf(-Infinity);
    if (exact >= 0) {
      const missing = exactFit({ templates: fitFrom + exact });
      return {
        features: Object.fromEntries(
          complexityEstimator.features(values).map(({ key }) => [key, { missing }]),
        ),
      };
    }
    const { slope, intercept } = fitLine(range(fitFrom, fitFrom + logErrors.length), logErrors);
    return {
      features: { kappa: slope, theta: intercept, ...(pieces === 2 && fitTwoPieces(logErrors, fitFrom)) },
    };
  },
};
