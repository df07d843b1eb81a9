import type { NumberList, ParameterGroup, ParameterProblem } from '#shared/parameters/spec';
import { DAUBECHIES, leaderCapacity } from './wavelet';

export type PleadersValues = {
  rate: number;
  window: number;
  until: 'second-stage' | 'end';
  sliding: boolean;
  step: number;
  moments: number;
  gamma: number;
  p: NumberList;
  leaderMeasured: number;
  j1: number;
  j2: number;
  minLeaders: number;
  correction: boolean;
  qMax: number;
  resamples: number;
};

const MOST_P_VALUES = 16;
/** Keeps the time and the stored size of sliding windows in proportion. */
const MOST_STEPS_PER_WINDOW = 40;

export function windowSize({ window, rate }: PleadersValues): number {
  return Math.round(60 * window * rate);
}

export const pleadersParameters: ParameterGroup<PleadersValues> = {
  id: 'pleaders',
  title: 'p-leaders',
  parameters: {
    rate: {
      type: 'number',
      label: 'Sampling rate',
      help: 'The trace is resampled at this rate by a cubic spline. It sets the time scale of each octave.',
      unit: 'Hz',
      stage: 'transform',
      default: 10,
      min: 1,
      max: 20,
      paper: '10',
    },
    window: {
      type: 'number',
      label: 'Window',
      help: 'The stretch that is analysed. The coarsest octave must fit into it several times.',
      unit: 'min',
      stage: 'transform',
      default: 20,
      min: 1,
      max: 120,
      paper: '20',
    },
    until: {
      type: 'choice',
      label: 'Analyse up to',
      help: 'Where the last window ends. A recording with no second stage marked is analysed up to its end.',
      stage: 'transform',
      default: 'second-stage',
      choices: [
        { value: 'second-stage', label: 'Second stage' },
        { value: 'end', label: 'End' },
      ],
      paper: 'the second stage',
    },
    sliding: {
      type: 'boolean',
      label: 'Sliding windows',
      help: 'Also analyse earlier windows, to follow the features over time.',
      stage: 'transform',
      default: false,
      paper: 'one window',
    },
    step: {
      type: 'number',
      label: 'Step',
      help: 'The time from one sliding window to the next.',
      unit: 'min',
      stage: 'transform',
      default: 5,
      min: 0.5,
      max: 120,
      step: 0.5,
    },
    moments: {
      type: 'number',
      label: 'Vanishing moments',
      help: 'Of the Daubechies wavelet. More make it blind to smoother trends, but cost more of the window’s ends.',
      stage: 'transform',
      default: 3,
      min: 1,
      max: DAUBECHIES.length,
      integer: true,
      paper: '3',
    },
    gamma: {
      type: 'number',
      label: 'Fractional integration, γ',
      help: 'Smooths the trace enough for the leaders to exist. Raise it where the η(p) check fails.',
      stage: 'transform',
      default: 0.5,
      min: 0,
      max: 3,
      step: 0.1,
      paper: '0.5',
    },
    p: {
      type: 'numbers',
      label: 'Values of p',
      help: 'A small p weighs all fluctuations alike; a large p follows the largest. “inf” gives wavelet leaders.',
      stage: 'transform',
      default: [0.25, 0.5, 1, 2, 4, 10, 'inf'],
      min: 0.05,
      max: 16,
      allowsInfinity: true,
      paper: '0.25, 0.5, 1, 2, 4, 10, ∞',
    },
    leaderMeasured: {
      type: 'number',
      label: 'Least measured share of a leader',
      help: 'A leader that covers less real signal than this is left out.',
      unit: '%',
      stage: 'transform',
      default: 50,
      min: 0,
      max: 100,
      step: 5,
    },
    j1: {
      type: 'number',
      label: 'Finest octave, j1',
      help: 'Where the fitted lines start. Octave 6 is a scale of 6.4 s at 10 Hz.',
      stage: 'fit',
      default: 6,
      min: 1,
      max: 14,
      integer: true,
      paper: '6',
    },
    j2: {
      type: 'number',
      label: 'Coarsest octave, j2',
      help: 'Where the fitted lines end. Octave 10 is a scale of 102 s at 10 Hz, with about 5 leaders in 20 min.',
      stage: 'fit',
      default: 10,
      min: 2,
      max: 15,
      integer: true,
      paper: '10',
    },
    minLeaders: {
      type: 'number',
      label: 'Fewest leaders',
      help: 'With fewer leaders in any fitted octave, the window gets no value.',
      stage: 'fit',
      default: 3,
      min: 2,
      max: 1000,
      integer: true,
    },
    correction: {
      type: 'boolean',
      label: 'Finite-resolution correction',
      help: 'Makes up for the scales finer than one sample, which a leader should include but cannot.',
      stage: 'fit',
      default: true,
      paper: 'on',
    },
    qMax: {
      type: 'number',
      label: 'Largest |q|',
      help: 'The plots of ζ(q) and D(h) use moments from −q to q. It changes no feature.',
      stage: 'rule',
      default: 4,
      min: 1,
      max: 10,
    },
    resamples: {
      type: 'number',
      label: 'Bootstrap resamples',
      help: 'More give steadier intervals for c1 and c2. It changes no feature.',
      stage: 'rule',
      default: 200,
      min: 50,
      max: 1000,
      step: 50,
      integer: true,
    },
  },
  check(values) {
    const { window, rate, sliding, step, p, j1, j2, moments, minLeaders } = values;
    const problems: ParameterProblem[] = [];
    const refuse = (name: string, message: string): number => problems.push({ name, message });
    const capacity = leaderCapacity(windowSize(values), moments);
    const coarsest = capacity.filter((count) => count >= minLeaders).length;
    const holder = `a window of ${window} min at ${rate} Hz`;
    if (coarsest < 2) refuse('minLeaders', `must be from 2 to ${capacity[1]} for ${holder}`);
    else if (j2 > coarsest)
      refuse(
        'j2',
        `must be from 2 to ${coarsest}: ${holder} has fewer than ${minLeaders} leaders in coarser octaves`,
      );
    if (j1 >= j2) refuse('j1', `must be from 1 to ${j2 - 1}, below the coarsest octave`);
    if (p.length === 0 || p.length > MOST_P_VALUES || new Set(p).size < p.length)
      refuse('p', `must be 1 to ${MOST_P_VALUES} different values`);
    if (sliding && step < window / MOST_STEPS_PER_WINDOW)
      refuse(
        'step',
        `must be from ${window / MOST_STEPS_PER_WINDOW} to 120 min for a window of ${window} min`,
      );
    return problems;
  },
};
