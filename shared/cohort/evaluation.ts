import type { AnalysisFailure } from '#shared/api/analysis';
import type { ClinicalField } from '#shared/study/clinical-fields';
import type { AnalysedSubject } from './analysed-subject';
import type { CrossValidated, Plan } from './cross-validation';
import type { Grouping } from './groups/assign';
import type { RuleSettings } from './rules/index';
import type { Missing } from './rules/rule';
import type { SavedRules } from './saved-rules';
import type { ScoredRule } from './scoring';

/** Rules from another study, and their scores of this one's subjects. */
export interface Applied {
  saved: SavedRules;
  scores: ScoredRule[];
}

/**
 * Everything that a study says about its groups, as plain data. `sectionsOf` turns it into tables and figures,
 * `outcomesOf` into figures for each rule, `subjectScores` into one row a subject, `evaluationJson` into JSON.
 */
export interface Evaluation {
  settings: RuleSettings;
  plan: Plan;
  grouping: Omit<Grouping, 'members'>;
  /** Every recording that is not deleted. Those excluded by hand have no results. */
  subjects: AnalysedSubject[];
  /** The user's own clinical fields. */
  fields: ClinicalField[];
  failures: AnalysisFailure[];
  /** Each rule fitted on all the subjects. The model joins them together with `crossValidated`. */
  scores: ScoredRule[];
  /** By rule name. Null in the quick evaluation with which the Cohort view opens; its subjects lack coefficients too. */
  crossValidated: Record<string, CrossValidated | Missing> | null;
  applied: Applied | null;
}

export function isSimulated({ subjects }: Evaluation): boolean {
  return subjects.some(({ recording, exclusion }) => recording.simulated && exclusion === null);
}

const SIMULATED_NOTICE = 'These results rest on simulated recordings, and say nothing about real labours.';

/** What must be said wherever the results are shown. */
export function noticesOf(evaluation: Evaluation): string[] {
  return [...(isSimulated(evaluation) ? [SIMULATED_NOTICE] : []), ...evaluation.grouping.warnings];
}
