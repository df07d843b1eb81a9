import { isSimulated, type Evaluation } from '#shared/cohort/evaluation';
import { MODEL_FEATURES } from '#shared/cohort/model/features';
import { countOf, formatDuration } from '#shared/format';
import { complexityParameters } from '#shared/methods/complexity/parameters';
import { distanceParameters } from '#shared/methods/distance/parameters';
import { morphologyParameters } from '#shared/methods/morphology/parameters';
import { pleadersParameters } from '#shared/methods/pleaders/parameters';
import { METHODS } from '#shared/methods/registry';
import { scatteringParameters } from '#shared/methods/scattering/parameters';
import { PARAMETER_GROUPS } from '#shared/parameters/overrides';
import { valuesOf, type Overrides, type ParameterSpec, type ParameterValue } from '#shared/parameters/spec';
import { valueText } from '#shared/parameters/values';
import { cleaning } from '#shared/signal/cleaning-parameters';
import { VERSION } from '#shared/version';

const STATISTICS_SOURCES = [
  'DeLong ER, DeLong DM, Clarke-Pearson DL. Comparing the areas under two or more correlated receiver operating characteristic curves: a nonparametric approach. Biometrics 44, 1988',
  'Wilson EB. Probable inference, the law of succession, and statistical inference. J Am Stat Assoc 22, 1927',
  'Holm S. A simple sequentially rejective multiple test procedure. Scand J Stat 6, 1979',
];

/** Numbered as the paragraphs cite them: the methods, then the statistics. */
export const REFERENCES = [...METHODS.map(({ citation }) => citation), ...STATISTICS_SOURCES];

const listed = (values: ParameterValue): string => valueText(values).replace('inf', '∞');

/** By method id; each is given its citation's mark. */
const METHOD_SENTENCES: Partial<Record<string, (overrides: Overrides, cited: string) => string>> = {
  complexity(overrides, cited) {
    const v = valuesOf(complexityParameters, overrides);
    return `Adaptive multiscale complexity ${cited} was computed at ${v.rate} Hz on windows of ${v.window} samples (${formatDuration(v.window / v.rate)}, ${v.overlap}% overlap), which were approximated by up to ${v.templates} linear templates on a grid of ${v.step} bpm; κ and θ were fitted from L = ${v.fitFrom} to ${v.fitTo ?? v.templates}, and the ellipse rule (ρ = ${v.rho}) read the last ${v.span} min.`;
  },
  scattering(overrides, cited) {
    const v = valuesOf(scatteringParameters, overrides);
    const gaps = v.gaps === 'bridge' ? 'gaps bridged' : 'coefficients weighted by the measured share';
    return `The scattering transform ${cited} was computed at ${v.rate} Hz with J = ${v.J} (${formatDuration(2 ** v.J / v.rate)}, ${v.overlap}% overlap) and ${gaps}; z1 was fitted over octaves ${v.z1From} to ${v.z1To} and z2 for j1 = ${listed(v.z2Octaves)}, and the Healthy Domain rule read the last ${countOf(v.K, 'window')}.`;
  },
  pleaders(overrides, cited) {
    const v = valuesOf(pleadersParameters, overrides);
    const until = v.until === 'end' ? 'the end of the recording' : 'the second stage';
    const windows = v.sliding
      ? `windows of ${v.window} min every ${v.step} min up to`
      : `the ${v.window} min before`;
    return `The log-cumulants c1 and c2 of p-leaders ${cited} were estimated at ${v.rate} Hz on ${windows} ${until}, for p = ${listed(v.p)}, over octaves ${v.j1} to ${v.j2}, with ${v.moments} vanishing moments and fractional integration of order ${v.gamma}, ${v.correction ? 'with' : 'without'} the finite-resolution correction.`;
  },
  distance(overrides, cited) {
    const v = valuesOf(distanceParameters, overrides);
    return `The increment features m, σ, R and h ${cited} were computed at ${v.rate} Hz on windows of ${v.window} min every ${v.hop} min and averaged over scales of ${v.averageFrom ?? v.scaleFrom} to ${v.averageTo ?? v.scaleTo} s; a sentinel was raised where the distance D from the reference window passed ${v.threshold} for ${countOf(v.run, 'window')} in a row.`;
  },
  morphology(overrides, cited) {
    const v = valuesOf(morphologyParameters, overrides);
    return `The baseline, accelerations and decelerations (at least ${v.amplitude} bpm and ${v.duration} s) and a class after the FIGO guidelines ${cited} were computed automatically, with their features on windows of ${v.windowMinutes} min every ${v.stepMinutes} min.`;
  },
};

export function parameterText(spec: ParameterSpec, value: ParameterValue): string {
  if (spec.type === 'optional-number' && value === null) return spec.emptyMeans;
  if (spec.type === 'choice')
    return spec.choices.find((choice) => choice.value === value)?.label ?? valueText(value);
  if (spec.type === 'boolean') return value ? 'on' : 'off';
  return `${listed(value)} ${spec.unit ?? ''}`.trim();
}

function departures(overrides: Overrides): string {
  const changed = PARAMETER_GROUPS.flatMap(({ id, title, parameters }) =>
    Object.entries<ParameterSpec>(parameters)
      .filter(([key]) => `${id}.${key}` in overrides)
      .map(([key, spec]) => `${title}, “${spec.label}”: ${parameterText(spec, overrides[`${id}.${key}`])}`),
  );
  return changed.length === 0
    ? 'Every parameter had its default value.'
    : `These parameters differed from the defaults. ${changed.join('; ')}.`;
}

function subjectSentences(evaluation: Evaluation): string[] {
  const { grouping, subjects, settings } = evaluation;
  const { cases, controls, descriptions, flow, definition } = grouping;
  const { matching } = definition;
  const steps = flow
    .filter(({ dropped }) => dropped.length > 0)
    .map(({ label, dropped }) => `${label[0].toLowerCase()}${label.slice(1)}, ${dropped.length}`);
  const source = {
    consensus: 'the annotators’ consensus, or else their majority',
    annotator: `the annotator ${settings.figo.annotator}`,
    computed: 'the computed class, not from an obstetrician’s reading',
  }[settings.figo.source];
  const suspicious =
    settings.figo.suspiciousIs === 'neither' ? 'left out' : `counted as ${settings.figo.suspiciousIs}`;
  return [
    `The study holds ${countOf(subjects.length, 'recording')}${isSimulated(evaluation) ? ', simulated ones among them' : ''}.`,
    `It compares ${countOf(cases, 'case')} (${descriptions.case}) with ${countOf(controls, 'control')} (${descriptions.control}).`,
    steps.length > 0 ? `Recordings were left out as follows: ${steps.join('; ')}.` : '',
    matching
      ? `Up to ${countOf(matching.controlsPerCase, 'control')} a case were drawn (seed ${matching.seed})${matching.on.length > 0 ? `, matched on ${matching.on.map(({ field }) => field).join(', ')}` : ''}.`
      : '',
    subjects.some(({ figoGroup }) => figoGroup)
      ? `FIGO classes came from ${source}; suspicious traces were ${suspicious}.`
      : '',
  ];
}

/** Subjects, signal analysis and statistics, in the words of a paper and with the values that were used. */
export function methodsParagraphs(evaluation: Evaluation): string[] {
  const { overrides, frozenScale } = evaluation.settings;
  const { folds, repeats, seed } = evaluation.plan;
  const clean = valuesOf(cleaning, overrides);
  const [deLong, wilson, holm] = STATISTICS_SOURCES.map((source) => `[${REFERENCES.indexOf(source) + 1}]`);
  const signals = [
    `Recordings were analysed with Partum ${VERSION}.`,
    `Heart rates outside ${clean.low}–${clean.high} bpm, and pieces shorter than ${clean.shortest} s between gaps or jumps of over ${clean.jump} bpm, were treated as missing, and a window with under ${clean.minMeasured}% of its samples measured was skipped.`,
    ...METHODS.map(
      ({ id, title }, i) =>
        METHOD_SENTENCES[id]?.(overrides, `[${i + 1}]`) ??
        `${title} [${i + 1}] was computed with the parameters listed below.`,
    ),
    frozenScale ? 'D was normalised by frozen standard deviations, which the manifest lists.' : '',
    departures(overrides),
  ];
  const statistics = [
    `Areas under the ROC curve are given with DeLong’s 95% intervals ${deLong}, and proportions with Wilson’s ${wilson}.`,
    `Groups were compared by the two-sided rank-sum test, with Holm’s correction ${holm}.`,
    `Beside each apparent figure, whose threshold was chosen on the subjects that it scores, stands that of a stratified ${folds}-fold cross-validation by subject (${countOf(repeats, 'repeat')}, seed ${seed}), with all fitting done inside the folds.`,
    `The combined model is a penalised logistic regression on ${MODEL_FEATURES.length} features of the signal, whose penalty was chosen by an inner cross-validation.`,
  ];
  return [subjectSentences(evaluation), signals, statistics].map((sentences) =>
    sentences.filter(Boolean).join(' '),
  );
}
