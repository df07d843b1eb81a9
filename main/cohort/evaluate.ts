import { createHash } from 'node:crypto';
import { sum } from 'd3-array';
import type { Job } from '#main/jobs/jobs';
import type { TaskResult } from '#main/jobs/tasks/index';
import { mapInTurns } from '#main/jobs/turns';
import type { Study } from '#main/study/study';
import { cohortGroups } from '#main/workstation/cohort-groups';
import type { Workstation } from '#main/workstation/workstation';
import type { AnalysedSubject } from '#shared/cohort/analysed-subject';
import { CROSS_VALIDATION, type Plan } from '#shared/cohort/cross-validation';
import type { Applied, Evaluation } from '#shared/cohort/evaluation';
import type { CohortDefinition } from '#shared/cohort/groups/definition';
import { MODEL } from '#shared/cohort/model/model';
import { scaleSchema } from '#shared/cohort/rules/distance';
import { rulesOf } from '#shared/cohort/rules/index';
import { savableRules, savedOverrides, type SavedRules } from '#shared/cohort/saved-rules';
import { applyRule, fitRule } from '#shared/cohort/scoring';
import type { FeatureVector } from '#shared/methods/distance/rules';
import { METHODS } from '#shared/methods/registry';
import type { Overrides } from '#shared/parameters/spec';
import { FROZEN_DISTANCE_SCALE } from '#shared/study/settings';
import { withCoefficients } from './coefficients';
import { storedCohort } from './subjects';

/** Each part holds for this call alone, and an absent one comes from the study. */
export interface EvaluationRequest extends Partial<Plan> {
  overrides?: Overrides;
  /** `caseRule` and `controlRule` are laid over it. */
  definition?: CohortDefinition;
  caseRule?: string;
  controlRule?: string;
  frozenScale?: FeatureVector | null;
  /** Rules fitted on another study, to be tried on this one. */
  saved?: SavedRules;
}

/** The last cross-validation of each open study, so that coming back to the view costs nothing. */
const remembered = new WeakMap<Study, { key: string; parts: TaskResult<'crossValidate'>[] }>();

/** Computes and stores the results that the study lacks, then reads its subjects. */
async function gather(
  workstation: Workstation,
  overrides: Overrides,
  { definition, caseRule = definition?.caseRule, controlRule = definition?.controlRule }: EvaluationRequest,
  job: Job,
): Promise<Pick<Evaluation, 'grouping' | 'subjects' | 'failures'>> {
  const { study, analyses } = workstation;
  const groups = { ...definition, caseRule, controlRule };
  // Before the long work, so that a rule that cannot be read is refused at once.
  const { members } = cohortGroups(study, () => undefined, groups);
  const ids = members.filter(({ exclusion }) => exclusion === null).map(({ id }) => id);
  const { failures } = await analyses.ensure(ids, METHODS, overrides, job);
  return { ...(await storedCohort(workstation, overrides, groups, failures)), failures };
}

async function apply(
  workstation: Workstation,
  request: EvaluationRequest,
  saved: SavedRules,
  subjects: AnalysedSubject[],
  job: Job,
): Promise<Applied> {
  const overrides = savedOverrides(saved);
  const asSaved = new Map(
    (await gather(workstation, overrides, request, job)).subjects.map((subject) => [subject.id, subject]),
  );
  // The groups stay this evaluation's, even where the saved parameters would give another computed class.
  const scored = subjects.map((subject) => ({
    ...(asSaved.get(subject.id) ?? subject),
    group: subject.group,
  }));
  const scores = savableRules(overrides).flatMap((rule) => {
    const fit = saved.rules.find(({ name }) => name === rule.name);
    return fit ? applyRule(rule, fit, scored) : [];
  });
  return { saved, scores };
}

/** All but the cross-validation, the model and the subjects' coefficients. */
export async function quickEvaluation(
  workstation: Workstation,
  request: EvaluationRequest,
  job: Job,
): Promise<Evaluation> {
  const { study, analyses } = workstation;
  const overrides = request.overrides ?? analyses.overrides;
  const stored = study.setting(CROSS_VALIDATION);
  const { folds = stored.folds, repeats = stored.repeats, seed = stored.seed, saved } = request;
  const { frozenScale = scaleSchema.safeParse(study.setting(FROZEN_DISTANCE_SCALE)?.sd).data ?? null } =
    request;
  const cohort = await gather(workstation, overrides, request, job);
  const settings = {
    overrides,
    figo: cohort.grouping.definition.figo,
    figoComputed: cohort.grouping.figoComputed,
    frozenScale,
    seed,
  };
  const rules = rulesOf(settings).filter(({ name }) => name !== MODEL);
  return {
    ...cohort,
    settings,
    fields: study.rows('fields'),
    plan: { folds, repeats, seed },
    scores: await mapInTurns(rules, (rule) => fitRule(rule, cohort.subjects)),
    crossValidated: null,
    applied: saved ? await apply(workstation, request, saved, cohort.subjects, job) : null,
  };
}

async function keyOf({ analyses }: Workstation, { settings, plan, subjects }: Evaluation): Promise<string> {
  const hash = createHash('sha256').update(JSON.stringify([settings, plan]));
  await mapInTurns(subjects, ({ id, group, figoGroup, figo, referenceS, modelFeatures }) => {
    const results = METHODS.map((method) => analyses.resultKey(id, method, settings.overrides));
    hash.update(JSON.stringify([group, figoGroup, figo?.class, referenceS, modelFeatures, results]));
  });
  return hash.digest('hex');
}

/** The model and the papers' rules take about equally long, so each has a thread. */
function crossValidateAll(
  { pool }: Workstation,
  { settings, plan, subjects }: Evaluation,
  job: Job,
): Promise<TaskResult<'crossValidate'>[]> {
  const shares = [0, 0];
  return Promise.all(
    (['model', 'papers'] as const).map((part, i) =>
      pool.run(
        'crossValidate',
        {
          part,
          settings,
          plan,
          subjects: part === 'model' ? subjects.map((s) => ({ ...s, results: {} })) : subjects,
        },
        {
          signal: job.signal,
          onProgress: (done, total) => {
            shares[i] = done / total;
            job.progress(Math.round(50 * sum(shares)), 100);
          },
        },
      ),
    ),
  );
}

/** The whole evaluation, from which the view, `partum evaluate` and the exports all draw. */
export async function evaluateStudy(
  workstation: Workstation,
  request: EvaluationRequest,
  job: Job,
): Promise<Evaluation> {
  const { study } = workstation;
  const evaluation = await quickEvaluation(workstation, request, job);
  const key = await keyOf(workstation, evaluation);
  const subjects = await withCoefficients(
    workstation,
    evaluation.subjects,
    evaluation.settings.overrides,
    job,
  );
  const last = remembered.get(study);
  const parts = last?.key === key ? last.parts : await crossValidateAll(workstation, evaluation, job);
  remembered.set(study, { key, parts });
  return {
    ...evaluation,
    subjects,
    scores: [...evaluation.scores, ...parts.flatMap(({ scores }) => scores)],
    crossValidated: Object.fromEntries(parts.flatMap(({ validations }) => validations)),
  };
}
