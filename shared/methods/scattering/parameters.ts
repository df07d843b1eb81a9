import type { NumberList, ParameterGroup, ParameterProblem } from '#shared/parameters/spec';

export type ScatteringValues = {
  rate: number;
  J: number;
  overlap: number;
  gaps: 'weighted' | 'bridge';
  z1From: number;
  z1To: number;
  z2Octaves: NumberList;
  z2From: number;
  z2Margin: number;
  K: number;
};

const MOST_OCTAVES = 15;
const OCTAVE = { type: 'number', stage: 'fit', integer: true } as const;

export const scatteringParameters: ParameterGroup<ScatteringValues> = {
  id: 'scattering',
  title: 'Scattering',
  parameters: {
    rate: {
      type: 'number',
      label: 'Sampling rate',
      help: 'The trace is resampled at this rate. It sets what each octave means: at 8 Hz, octave 2 is 1–2 Hz.',
      unit: 'Hz',
      stage: 'transform',
      default: 8,
      min: 1,
      max: 20,
      paper: '8',
    },
    J: {
      type: 'number',
      label: 'Window, J',
      help: 'A window has 2^J samples: 8.5 min for 12 at 8 Hz. Longer windows are steadier but slower to react.',
      unit: 'octaves',
      stage: 'transform',
      default: 12,
      min: 6,
      max: MOST_OCTAVES,
      integer: true,
      paper: '12',
    },
    overlap: {
      type: 'number',
      label: 'Overlap',
      help: 'How much of a window the next one shares.',
      unit: '%',
      stage: 'transform',
      default: 50,
      min: 0,
      max: 90,
      step: 5,
      paper: '50',
    },
    gaps: {
      type: 'choice',
      label: 'Signal loss',
      help: 'A straight line across a gap has no fine variability, which raises both exponents. Weighting corrects that, and changes nothing on a complete trace.',
      stage: 'transform',
      default: 'weighted',
      choices: [
        { value: 'weighted', label: 'Weighted' },
        { value: 'bridge', label: 'Bridged' },
      ],
      paper: 'bridge',
    },
    z1From: {
      ...OCTAVE,
      label: 'z1: finest octave',
      help: 'Where the line that gives z1 starts. Octave 3 is a scale of 1 s at 8 Hz.',
      default: 3,
      min: 1,
      max: MOST_OCTAVES - 1,
      paper: '3',
    },
    z1To: {
      ...OCTAVE,
      label: 'z1: coarsest octave',
      help: 'Where the line that gives z1 ends. Octave 8 is a scale of 32 s at 8 Hz.',
      default: 8,
      min: 2,
      max: MOST_OCTAVES,
      paper: '8',
    },
    z2Octaves: {
      type: 'numbers',
      label: 'z2: first octaves, j1',
      help: 'Each gives an exponent z2 that says how bursty the variability in that octave is.',
      stage: 'fit',
      default: [2, 3, 4],
      min: 1,
      max: MOST_OCTAVES - 2,
      integer: true,
      paper: '2, 3, 4',
    },
    z2From: {
      ...OCTAVE,
      label: 'z2: smallest j2 − j1',
      help: 'The line that gives z2 starts this many octaves above j1.',
      unit: 'octaves',
      default: 3,
      min: 1,
      max: MOST_OCTAVES - 3,
      paper: '3',
    },
    z2Margin: {
      ...OCTAVE,
      label: 'z2: octaves left out',
      help: 'The line that gives z2 ends this many octaves below J, as a window holds few of the slowest waves.',
      default: 3,
      min: 0,
      max: MOST_OCTAVES - 4,
      paper: '3',
    },
    K: {
      type: 'number',
      label: 'Last windows, K',
      help: 'A subject is judged by the majority of its last K usable windows.',
      unit: 'windows',
      stage: 'rule',
      default: 3,
      min: 1,
      max: 50,
      integer: true,
      paper: '3',
    },
  },
  check({ J, z1From, z1To, z2Octaves, z2From, z2Margin }) {
    const problems: ParameterProblem[] = [];
    const refuse = (name: string, message: string): number => problems.push({ name, message });
    const window = `a window of 2^${J} samples`;
    if (z1To > J) refuse('z1To', `must be from 2 to ${J}: ${window} holds no coarser octave`);
    if (z1From >= z1To) refuse('z1From', `must be from 1 to ${z1To - 1}, below the coarsest octave`);
    if (!z2Octaves.includes(2)) refuse('z2Octaves', 'must include 2, on which the Healthy Domain rests');
    if (z2Octaves.some((j1) => Number(j1) > J - 2) || new Set(z2Octaves).size < z2Octaves.length)
      refuse('z2Octaves', `must be different octaves from 1 to ${J - 2} for ${window}`);
    // z2_2 needs two points: 2 + z2From < J − z2Margin.
    if (z2Margin > J - 4) refuse('z2Margin', `must be from 0 to ${J - 4} for ${window}`);
    else if (z2From > J - z2Margin - 3)
      refuse(
        'z2From',
        `must be from 1 to ${J - z2Margin - 3}: the fit ends at octave ${J - z2Margin} for ${window}`,
      );
    return problems;
  },
};
