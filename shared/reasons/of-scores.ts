// Why a subject has no score, or a comparison no figure.
import { countOf } from '#shared/format';
import { plainReason, reasonWith } from './declare';

export const NOT_ANALYSED = plainReason('not-analysed', 'it was not analysed');

export const EXCLUDED_BY_HAND = plainReason('not-analysed-as-excluded', 'it is excluded by hand');

export const analysisFailed = reasonWith(
  'analysis-failed',
  ({ message }: { message: string }) => `the analysis failed: ${message}`,
);

/** The reason of a subject that would have had a score. It is no loss of its own. */
export const NOT_FITTED = plainReason('not-fitted', 'the rule could not be fitted');

export const tooFewSubjects = reasonWith(
  'too-few-subjects',
  ({ cases, controls, fewest }: Record<'cases' | 'controls' | 'fewest', number>) =>
    `Too few subjects: ${countOf(cases, 'case')} and ${countOf(controls, 'control')} have a value, and ${fewest} of each are needed.`,
);

export const NO_SCORE = plainReason('no-score', 'it took no part');

export const NO_CLASS = plainReason('no-figo-class', 'it has no FIGO class');

export const SUSPICIOUS_IS_NEITHER = plainReason(
  'suspicious-is-neither',
  'the suspicious class counts as neither normal nor abnormal',
);

export const NO_FEATURE = plainReason('no-model-feature', 'no method gave it a feature');

export const SIMULATED = plainReason(
  'simulated',
  'These results rest on simulated recordings, which are made to separate. They say nothing about real labours.',
);

export const fewWindowsForTrend = reasonWith(
  'few-windows-for-trend',
  ({ fewest }: { fewest: number }) => `a trend needs ${fewest} usable windows`,
);

export const noRecentWindow = reasonWith(
  'no-recent-window',
  ({ minutes }: { minutes: number }) =>
    `no usable window ends within ${minutes} min of the end of the period`,
);

export const valueUnknown = reasonWith(
  'value-unknown',
  ({ label }: { label: string }) => `${label} is not known`,
);

export const inputsLacking = reasonWith(
  'model-inputs-lacking',
  ({ names }: { names: string[] }) => `the model needs ${names.join(', ')}, which this study does not have`,
);

export const PICKED_ON_THESE = plainReason(
  'features-picked-on-these',
  'The combined model’s features were picked after looking at these same CTU-UHB recordings, so its AUC is optimistic ' +
    'although it is cross-validated. The automatic model picks its features inside the folds, and is the figure to quote.',
);

export const inputDefinesGroups = reasonWith(
  'input-defines-groups',
  ({ labels }: { labels: string[] }) =>
    `The model is given ${labels.join(', ')}, by which the groups are defined, so its AUC says nothing about the signal.`,
);

export const adjustedForOutcome = reasonWith(
  'adjusted-for-outcome',
  ({ labels }: { labels: string[] }) =>
    `The adjusted AUCs allow for the outcome itself (${labels.join('; ')}), which takes away part of what a score should detect.`,
);

export const inputFollowsBirth = reasonWith(
  'input-follows-birth',
  ({ labels }: { labels: string[] }) =>
    `The model is given what is known only after birth (${labels.join('; ')}), so its AUC is not that of a forecast in labour.`,
);

export const questionDropped = reasonWith(
  'question-dropped',
  ({ own }: { own?: { problem: string } }) =>
    `Part of the study’s question was left out${own ? `: ${own.problem}` : '.'}`,
);
