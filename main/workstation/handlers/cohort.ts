import { evaluateStudy, quickEvaluation, type EvaluationRequest } from '#main/cohort/evaluate';
import type { cohortCalls } from '#shared/api/cohort';
import type { CallInput } from '#shared/api/index';
import { readSavedRules } from '#shared/cohort/saved-rules';
import type { Handlers } from '../handler';

function requestOf({ saved }: CallInput<'cohort.open'>): EvaluationRequest {
  return { saved: saved && readSavedRules(saved.name, saved.text) };
}

export const cohortHandlers: Handlers<typeof cohortCalls> = {
  'cohort.open': (input, workstation) =>
    workstation.jobs.run('Preparing the cohort', async (job) =>
      JSON.stringify(await quickEvaluation(workstation, requestOf(input), job)),
    ),
  'cohort.evaluate': (input, workstation) =>
    workstation.jobs.run('Cross-validating', (job) => evaluateStudy(workstation, requestOf(input), job)),
};
