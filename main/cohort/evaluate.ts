import { createHash } from 'node:crypto';
import { mean } from 'd3-array';
import type { Job } from '#main/jobs/jobs';
import type { Pool } from '#main/jobs/pool';
import { mapInTurns } from '#main/jobs/turns';
import type { Study } from '#main/study/study';
import { requireOverrides } from '#shared/catalogue/overrides';
import { METHODS } from '#shared/catalogue/registry';
import { checkQuestion, sweptOverrides } from '#shared/cohort/question';
import { rulesOf } from '#shared/cohort/rules';
import { savedOverrides, savedRule } from '#shared/cohort/saved-rules';
import { UsageError } from '#shared/errors';
import { COHORT_DEFINITION, type CohortDefinition, type FigoSource } from '#shared/groups/definition';
import { CTU_UHB_CREDIT } from '#shared/import/public-data';
import { memoised } from '#shared/memoised';
import type { Overrides } from '#shared/parameters/spec';
import { CROSS_VALIDATION, type Plan } from '#shared/scores/cross-validation';
import type { Applied, Evaluation, RuleSettings } from '#shared/scores/evaluation';
import { givenParts, QUESTION, type Question } from '#shared/scores/question';
import type { SavedRules } from '#shared/scores/saved-rules';
import { applyRule, fitRule } from '#shared/scores/scoring';
import { withCoefficients } from './coefficients';
import { cohortGroups } from './groups';
import { frozenNorms, type Norms } from './norms';
import { storedCohort, type AnalysedStudy } from './subjects';
import { PARTS, type cohortTasks, type PackedCohort } from './tasks';
import { packVariants, variantsTried } from './variants';

/** Each part holds for this call alone, and an absent one comes from the study. */
export interface EvaluationRequest extends Partial<Plan> {
  overrides?: Overrides;
  /** `caseRule` and `controlRule` are laid over it. */
  definition?: CohortDefinition;
  caseRule?: string;
  controlRule?: string;
  figoSource?: FigoSource['source'];
  frozen?: Norms;
  /** Laid over the study's. What cannot be asked is refused here, where in the study's own it is left out with a notice. */
  question?: Partial<Question>;
  /** As a manifest has it. */
  variantsTried?: number;
  /** Leaves out the subjects' coefficients, which only figures need. */
  tablesOnly?: boolean;
}

export interface CohortSource extends AnalysedStudy {
  pool: Pool<typeof cohortTasks>;
}

type Answers = Pick<Evaluation, 'versus' | 'sweep'>;
type Validation = ReturnType<typeof cohortTasks.crossValidate>;

/** The last cross-validation and variants of each open study, so that coming back to the view costs nothing. */
const rememberedFor = memoised((_: Study) => new Map<string, { key: string; value: unknown }>());

async function recalled<Value>(
  study: Study,
  what: string,
  key: string,
  compute: () => Promise<Value>,
): Promise<Value> {
  const known = rememberedFor(study);
  const last = known.get(what);
  const value = last?.key === key ? (last.value as Value) : await compute();
  known.set(what, { key, value });
  return value;
}

/** Computes and stores the results that the study lacks, then reads its subjects. */
async function gather(
  source: CohortSource,
  overrides: Overrides,
  {
    definition,
    caseRule = definition?.caseRule,
    controlRule = definition?.controlRule,
    figoSource,
  }: EvaluationRequest,
  job: Job,
): Promise<Pick<Evaluation, 'grouping' | 'subjects' | 'failures'>> {
  const { study, analyses } = source;
  const { figo } = definition ?? study.setting(COHORT_DEFINITION);
  const groups = {
    ...definition,
    caseRule,
    controlRule,
    figo: { ...figo, source: figoSource ?? figo.source },
  };
  // Before the long work, so that a rule that cannot be read is refused at once.
  const { members } = cohortGroups(study, () => undefined, groups);
  const ids = members.filter(({ exclusion }) => exclusion === null).map(({ id }) => id);
  const { failures } = await analyses.ensure(ids, METHODS, overrides, job);
  return { ...(await storedCohort(source, overrides, groups, failures)), failures };
}

async function apply(
  source: CohortSource,
  request: EvaluationRequest,
  saved: SavedRules,
  { subjects, settings }: Pick<Evaluation, 'subjects' | 'settings'>,
  job: Job,
): Promise<Applied> {
  const overrides = savedOverrides(saved);
  const asSaved = new Map(
    (await gather(source, overrides, request, job)).subjects.map((subject) => [subject.id, subject]),
  );
  // The groups stay this evaluation's, even where the saved parameters would give another computed class.
  const scored = subjects.map((subject) => ({
    ...(asSaved.get(subject.id) ?? subject),
    group: subject.group,
    set: subject.set,
  }));
  const scores = saved.rules.flatMap((fit) => {
    const rule = savedRule(fit, { ...settings, overrides });
    return rule ? applyRule(rule, fit, scored) : [];
  });
  return { saved, scores };
}

function questionOf(
  study: Study,
  request: EvaluationRequest,
  circumstances: Pick<RuleSettings, 'overrides' | 'fields'>,
) {
  const given = givenParts(request.question);
  const { question, problems, dropped } = checkQuestion(
    { ...study.setting(QUESTION), ...given },
    circumstances,
  );
  const refused = problems.filter(({ part }) => part in given);
  if (refused.length > 0) throw new UsageError(refused.map(({ message }) => message).join('\n'));
  return { question, dropped };
}

/** The subjects and the settings, with no rule of the study's own fitted yet. */
export async function unscored(
  source: CohortSource,
  request: EvaluationRequest,
  job: Job,
): Promise<Evaluation> {
  const { study, analyses } = source;
  const overrides = request.overrides ?? analyses.overrides;
  const stored = study.setting(CROSS_VALIDATION);
  const { folds = stored.folds, repeats = stored.repeats, seed = stored.seed } = request;
  const { frozen = frozenNorms(source) } = request;
  const fields = study.rows('fields');
  const { question, dropped } = questionOf(study, request, { overrides, fields });
  const cohort = await gather(source, overrides, request, job);
  const settings = {
    overrides,
    figo: cohort.grouping.definition.figo,
    figoComputed: cohort.grouping.figoComputed,
    frozen,
    seed,
    question,
    fields,
    holdsModelData: cohort.subjects.some(
      ({ recording, group }) => group && recording.credit === CTU_UHB_CREDIT,
    ),
  };
  return {
    ...cohort,
    settings,
    plan: { folds, repeats, seed },
    scores: [],
    crossValidated: null,
    applied:
      question.applied && (await apply(source, request, question.applied, { ...cohort, settings }, job)),
    overTime: {},
    versus: null,
    sweep: null,
    dropped,
    variantsTried: request.variantsTried ?? variantsTried(study, question, overrides),
  };
}

/** All but the cross-validation, the models, the variants and the subjects' coefficients. */
export async function quickEvaluation(
  source: CohortSource,
  request: EvaluationRequest,
  job: Job,
): Promise<Evaluation> {
  const evaluation = await unscored(source, request, job);
  const rules = rulesOf(evaluation.settings).filter(PARTS.others);
  return { ...evaluation, scores: await mapInTurns(rules, (rule) => fitRule(rule, evaluation.subjects)) };
}

function crossValidateAll({ pool }: CohortSource, cohort: PackedCohort, job: Job): Promise<Validation[]> {
  const parts = Object.keys(PARTS) as (keyof typeof PARTS)[];
  const shares = parts.map(() => 0);
  const onProgress = (i: number) => (done: number, total: number) => {
    shares[i] = done / total;
    job.progress(Math.round(100 * (mean(shares) ?? 0)), 100);
  };
  return Promise.all(
    parts.map((part, i) =>
      pool.run('crossValidate', { ...cohort, part }, { signal: job.signal, onProgress: onProgress(i) }),
    ),
  );
}

async function variantAnswers(
  source: CohortSource,
  evaluation: Evaluation,
  cohort: PackedCohort,
  key: string,
  job: Job,
): Promise<Answers> {
  const { study, pool } = source;
  const {
    question: { versus, sweep },
    overrides,
  } = evaluation.settings;
  const packed = (all: Overrides[]) => packVariants(source, evaluation, cohort, all, job);
  const options = {
    signal: job.signal,
    onProgress: (done: number, total: number) => job.progress(done, total),
  };
  return {
    versus:
      versus &&
      (await recalled(study, 'versus', key + JSON.stringify(versus), async () =>
        pool.run('versus', await packed([requireOverrides(versus.parameters)]), options),
      )),
    sweep:
      sweep &&
      (await recalled(study, 'sweep', key + JSON.stringify(sweep), async () =>
        pool.run('sweep', await packed(sweptOverrides(sweep, overrides)), options),
      )),
  };
}

/** Adds all that an `unscored` evaluation lacks. */
export async function scored(
  source: CohortSource,
  evaluation: Evaluation,
  job: Job,
  tablesOnly = false,
): Promise<Evaluation> {
  const { settings, plan } = evaluation;
  const { summaries, features } = settings.question;
  const hash = createHash('sha256').update(
    JSON.stringify([{ ...settings, question: [summaries, features] }, plan]),
  );
  const packed = await mapInTurns(evaluation.subjects, (subject) => {
    const text = JSON.stringify(subject);
    hash.update(text);
    return text;
  });
  const [key, cohort] = [hash.digest('hex'), { settings, plan, subjects: packed }];
  const [parts, subjects, answers] = await Promise.all([
    recalled(source.study, 'validation', key, () => crossValidateAll(source, cohort, job)),
    tablesOnly
      ? evaluation.subjects
      : withCoefficients(source.analyses, evaluation.subjects, settings.overrides, job),
    variantAnswers(source, evaluation, cohort, key, job),
  ]);
  const [models, others] = parts;
  const rules = parts.flat();
  return {
    ...evaluation,
    ...answers,
    subjects,
    scores: [...others, ...models].map((rule) => rule.scored),
    crossValidated: Object.fromEntries(rules.map(({ name, validation }) => [name, validation])),
    overTime: Object.fromEntries(rules.map(({ name, overTime }) => [name, overTime])),
  };
}

/** The whole evaluation, from which the view, `partum evaluate` and the exports all draw. */
export async function evaluateStudy(
  source: CohortSource,
  request: EvaluationRequest,
  job: Job,
): Promise<Evaluation> {
  return scored(source, await unscored(source, request, job), job, request.tablesOnly);
}
