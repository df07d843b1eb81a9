import { normMismatch } from '#shared/analysis/norm';
import { METHODS } from '#shared/catalogue/registry';
import { inWords } from '#shared/reasons/in-words';
import {
  adjustedForOutcome,
  inputDefinesGroups,
  inputFollowsBirth,
  PICKED_ON_THESE,
  SIMULATED,
} from '#shared/reasons/of-scores';
import { covariatesNamed } from '#shared/scores/covariates';
import { isSimulated, type Evaluation } from '#shared/scores/evaluation';

/** The built-in fields that tell the newborn's condition. */
const NEWBORN_FIELDS = [
  'ph',
  'base_deficit',
  'base_excess',
  'lactate',
  'pco2',
  'venous_ph',
  'venous_pco2',
  'apgar1',
  'apgar5',
  'apgar10',
];

function namedAmong(evaluation: Evaluation, part: 'features' | 'adjust', among: readonly string[]): string[] {
  const { question, fields } = evaluation.settings;
  const keys = [...new Set(among)].filter((key) => question[part].includes(key));
  return covariatesNamed(keys, fields).map(({ label }) => label);
}

/** What must be said wherever the results are shown. */
export function noticesOf(evaluation: Evaluation): string[] {
  const { frozen, overrides, question, holdsModelData } = evaluation.settings;
  const { definingFields } = evaluation.grouping;
  const leaked = namedAmong(evaluation, 'features', definingFields);
  const late = namedAmong(evaluation, 'features', NEWBORN_FIELDS).filter((label) => !leaked.includes(label));
  const outcomes = namedAmong(evaluation, 'adjust', [...definingFields, ...NEWBORN_FIELDS]);
  return [
    ...(isSimulated(evaluation) ? [SIMULATED] : []),
    ...evaluation.grouping.warnings,
    ...METHODS.flatMap((method) => normMismatch(method, frozen[method.id], overrides) ?? []),
    ...(holdsModelData && question.features.length === 0 ? [PICKED_ON_THESE] : []),
    ...(leaked.length > 0 ? [inputDefinesGroups({ labels: leaked })] : []),
    ...(late.length > 0 ? [inputFollowsBirth({ labels: late })] : []),
    ...(outcomes.length > 0 ? [adjustedForOutcome({ labels: outcomes })] : []),
    ...evaluation.dropped,
  ].map((notice) => inWords(notice));
}
