import { sum } from 'd3-array';
import { valuesOf } from '#shared/parameters/spec';
import { inWords } from '#shared/reasons/in-words';
import { adjuster, covariatesNamed } from '#shared/scores/covariates';
import { isSimulated, type Evaluation, type VariantScore } from '#shared/scores/evaluation';
import { FALSE_POSITIVE_RATES, performanceAt, type Outcome } from '#shared/scores/outcome';
import { numericTable } from '#shared/sections/result-table';
import { period, periodInWords } from '#shared/signal/period';
import { performanceOf } from '#shared/statistics/confusion';
import type { Interval } from '#shared/statistics/distributions';
import { AUTOMATIC_MODEL, MODEL } from './model/model';
import { noticesOf } from './notices';
import { appliedOutcomes } from './outcomes';
import { sweptOverrides } from './question';
import { rulesOf } from './rules';
import { resultsOf, tableSectionsOf } from './sections/index';

const aucJson = (auc: Interval | null) => ({ auc: auc?.value ?? null, ci: auc && [auc.low, auc.high] });

function scoreJson(outcome: Outcome) {
  const { rule, scored, validated, auc, cases, controls, losses } = outcome;
  return {
    name: rule.name,
    label: rule.label,
    ...aucJson(auc),
    n: cases + controls,
    cases,
    controls,
    reason: inWords(scored.problem),
    expectedInCases: rule.twoSided ? null : rule.direction > 0 ? 'higher' : 'lower',
    flags: rule.direction > 0 ? 'above' : 'below',
    lost: {
      cases: sum(losses, (loss) => loss.cases.length),
      controls: sum(losses, (loss) => loss.controls.length),
      reasons: losses,
    },
    signalLossCorrelation: outcome.lossCorrelation,
    unreliable: outcome.unreliable && {
      cases: outcome.unreliable.cases,
      controls: outcome.unreliable.controls,
      without: aucJson(outcome.unreliable.aucWithout),
    },
    stopsBeforeEndMin: outcome.lagMin,

    p: outcome.p,
    pHolm: outcome.pHolm,
    sensitivityAt:
      outcome.sensitivities?.map((found, i) => ({ fpr: FALSE_POSITIVE_RATES[i], ...found })) ?? null,
    threshold: scored.threshold,
    fitted: scored.fitted,
    performance: outcome.performance,
    crossValidated: validated && {
      auc: validated.auc.value,
      ci: [validated.auc.low, validated.auc.high],
      foldAuc: validated.foldAuc,
      performance: performanceOf(validated.confusion),
    },
    notCrossValidated: inWords(outcome.notValidated),
  };
}

/** A model's `auc` and `ci` are the cross-validated ones. */
function modelJson<Score extends ReturnType<typeof scoreJson>>(score: Score) {
  return {
    ...score,
    auc: score.crossValidated?.auc ?? null,
    ci: score.crossValidated?.ci ?? null,
    apparentAuc: score.auc,
    reason: score.reason ?? score.notCrossValidated,
  };
}

function variantJson({ name, auc, fairAuc, cases, controls, problem }: VariantScore, learns: boolean) {
  return {
    name,
    ...aucJson(auc),
    n: cases + controls,
    cases,
    controls,
    reason: inWords(problem),
    crossValidated: learns ? aucJson(fairAuc) : null,
  };
}

/** Every score but the models at each value, also those that the parameter does not touch. */
function sweepJson({ settings, sweep }: Evaluation, outcomes: Outcome[]) {
  const asked = settings.question.sweep;
  if (!sweep || !asked) return {};
  const entries = sweptOverrides(asked, settings.overrides).map((overrides, place) => ({
    value: asked.values[place],
    scores: rulesOf({ ...settings, overrides }).flatMap((rule) => {
      const same = outcomes.find((outcome) => outcome.rule.name === rule.name);
      const score =
        sweep.scores[place].find(({ name }) => name === rule.name) ??
        (same && { ...same, ...same.rule, problem: same.scored.problem });
      return score && rule.role !== 'model' ? variantJson(score, rule.learnsOutcome ?? false) : [];
    }),
  }));
  return {
    sweep: entries,
    sweepBest: sweep.picked.map(({ name, auc, shares }) => ({ name, ...aucJson(auc), shareOfFolds: shares })),
  };
}

function versusJson({ versus, settings }: Evaluation, outcomes: Outcome[]) {
  const scores = versus?.scores.map(({ against, ...score }) => {
    const { rule } = outcomes.find((outcome) => outcome.rule.name === score.name) ?? {};
    return {
      ...variantJson(
        rule?.role === 'model' ? { ...score, auc: score.fairAuc } : score,
        rule?.learnsOutcome ?? false,
      ),
      difference: against?.difference.value ?? null,
      differenceCi: against && [against.difference.low, against.difference.high],
      p: against?.p ?? null,
    };
  });
  return scores && { ...settings.question.versus, scores };
}

/** What `partum evaluate --format json` prints. */
export function evaluationJson(evaluation: Evaluation) {
  const { grouping, plan, settings, subjects, applied } = evaluation;
  const results = resultsOf(evaluation);
  const { outcomes } = results;
  const { adjust, thresholds } = settings.question;
  const adjusted = adjuster(subjects, covariatesNamed(adjust, settings.fields));
  const withAnswers = (outcome: Outcome) => {
    const { rule, runs } = outcome;
    const found = adjust.length > 0 && runs ? adjusted(runs) : null;
    const threshold = thresholds[rule.name] as number | undefined;
    return {
      ...scoreJson(outcome),
      overTime: evaluation.overTime[rule.name]?.map(({ auc, ...rest }) => ({ ...rest, ...aucJson(auc) })),
      ...(adjust.length > 0 && {
        adjusted: {
          ...aucJson(found?.auc ?? null),
          cases: found?.cases ?? 0,
          controls: found?.controls ?? 0,
        },
      }),
      ...(threshold !== undefined && {
        asSet: { threshold, performance: performanceAt(subjects, outcome, threshold) },
      }),
    };
  };
  const [model, automaticModel] = [MODEL, AUTOMATIC_MODEL].map((name) => {
    const outcome = outcomes.find(({ rule }) => rule.name === name);
    return outcome && modelJson(withAnswers(outcome));
  });
  return {
    subjects: grouping.cases + grouping.controls,
    cases: grouping.cases,
    controls: grouping.controls,
    recordings: subjects.length,
    simulated: isSimulated(evaluation),
    figoComputed: grouping.figoComputed,
    figoBy: grouping.figoBy,
    notices: noticesOf(evaluation),
    groups: grouping.definition,
    parameters: settings.overrides,
    crossValidation: plan,
    period: periodInWords(valuesOf(period, settings.overrides)),
    question: { ...settings.question, applied: undefined },
    variantsTried: evaluation.variantsTried,
    scores: outcomes.filter(({ rule }) => rule.role !== 'model').map(withAnswers),
    model,
    automaticModel,
    ...sweepJson(evaluation, outcomes),
    versus: versusJson(evaluation, outcomes),
    applied: applied ? appliedOutcomes(evaluation, applied).map(scoreJson) : undefined,
    sections: tableSectionsOf(evaluation, results).map(({ id, title, blocks }) => {
      const content = blocks();
      return {
        id,
        title,
        notes: content.flatMap((block) => ('note' in block ? block.note : [])),
        tables: content.flatMap((block) =>
          'table' in block
            ? { id: block.table.id, title: block.table.title, ...numericTable(block.table) }
            : [],
        ),
      };
    }),
  };
}
