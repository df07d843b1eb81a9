import type { ParameterGroup } from '#shared/parameters/spec';

export type CleaningValues = {
  low: number;
  high: number;
  jump: number;
  shortest: number;
  minMeasured: number;
};

export const cleaning: ParameterGroup<CleaningValues> = {
  id: 'cleaning',
  title: 'Cleaning',
  parameters: {
    low: {
      type: 'number',
      label: 'Lowest rate',
      help: 'A slower rate counts as lost signal.',
      unit: 'bpm',
      stage: 'transform',
      default: 50,
      min: 1,
      max: 200,
    },
    high: {
      type: 'number',
      label: 'Highest rate',
      help: 'A faster rate counts as lost signal.',
      unit: 'bpm',
      stage: 'transform',
      default: 220,
      min: 100,
      max: 400,
    },
    jump: {
      type: 'number',
      label: 'Largest jump',
      help: 'The trace is cut into pieces wherever two neighbouring values differ by more than this.',
      unit: 'bpm',
      stage: 'transform',
      default: 25,
      min: 1,
      max: 400,
    },
    shortest: {
      type: 'number',
      label: 'Shortest piece',
      help: 'A shorter piece between gaps or jumps is taken for an artefact and removed.',
      unit: 's',
      stage: 'transform',
      default: 5,
      min: 0,
      max: 600,
    },
    minMeasured: {
      type: 'number',
      label: 'Least measured share',
      help: 'A window with less real signal than this is skipped.',
      unit: '%',
      stage: 'transform',
      default: 50,
      min: 1,
      max: 100,
      step: 5,
    },
  },
  check: ({ low, high }) =>
    low < high ? [] : [{ name: 'low', message: `must be from 1 to below the highest rate, ${high} bpm` }],
};
