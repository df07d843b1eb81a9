import { max, mean, range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { evaluationJson } from '#shared/cohort/json';
import { noticesOf } from '#shared/cohort/notices';
import { checkQuestion } from '#shared/cohort/question';
import { assignGroups } from '#shared/groups/assign';
import { COHORT_DEFINITION } from '#shared/groups/definition';
import { pleaders } from '#shared/methods/pleaders/index';
import { seededRandom, standardNormal } from '#shared/numeric/random';
import { bestVariantRule } from '#shared/scores/best-variant';
import { crossValidate } from '#shared/scores/cross-validation';
import { QUESTION } from '#shared/scores/question';
import { UNFITTED } from '#shared/scores/rule';
import { byGroup } from '#shared/scores/scoring';
import { withinReach } from '#shared/scores/timing';
import { areaOf } from '#shared/statistics/auc';
import { BUILT_IN_FIELDS } from '#shared/study/clinical-fields';
import { blockIn, blocksOf, cohortOf, evaluationOf, subjectOf, windowsWith } from './cohorts';

const scoreIn = (evaluation, wanted) => evaluationJson(evaluation).scores.find(({ name }) => name === wanted);
const withStv = (index, isCase, values, rest = {}) =>
  subjectOf(index, isCase, {
    results: { morphology: { windows: windowsWith(values.map((stv) => stv && { stv })) } },
    ...rest,
  });
const valuesOf = ({ scores }, wanted) =>
  scores.find(({ name }) => name === wanted).scores.map(({ value }) => value);

it('scores any feature by its last value, median, extremes and trend', () => {
  const summaries = ['median', 'highest', 'lowest', 'trend'];
  const evaluation = evaluationOf([withStv(0, true, [2, 9, null, 4, 3, null])], {}, { summaries });
  const found = ['', ...summaries.map((name) => `:${name}`)].map(
    (suffix) => valuesOf(evaluation, `morphology.stv${suffix}`)[0],
  );
  // The windows are 0, 1, 3 and 4 sixths of an hour in: Σ(t − 2)·v / Σ(t − 2)² = −3/10 a window.
  expect(found).toEqual([3, 3.5, 9, 2, expect.closeTo(-1.8, 12)]);
});

it('exposes a planted confounder, and leaves a true effect standing', () => {
  const noise = standardNormal(seededRandom(5));
  const subjects = range(160).map((i) => {
    const isCase = i < 60;
    const weeks = 39 + noise() - (isCase ? 2 : 0);
    return withStv(i, isCase, [weeks - 30 + noise() / 2], {
      clinical: { ph: isCase ? 7 : 7.35, gestational_weeks: weeks },
    });
  });
  const { scores } = evaluationJson(evaluationOf(subjects, {}, { adjust: ['gestational_weeks'] }));
  const [confounded, real] = ['morphology.stv', 'distance.h'].map((wanted) =>
    scores.find(({ name }) => name === wanted),
  );
  expect(confounded.ci[1]).toBeLessThan(0.2);
  expect(confounded.adjusted.ci[0]).toBeLessThan(0.5);
  expect(confounded.adjusted.ci[1]).toBeGreaterThan(0.5);
  expect(real.adjusted.ci[1]).toBeLessThan(0.2);
});

it('gives the AUC within each stratum', () => {
  const subjects = range(16).map((i) => {
    const [isCase, isScalp] = [i % 2 === 0, i < 8];
    const clinical = { ph: isCase ? 7 : 7.35, sensor: isScalp ? 'scalp electrode' : 'Doppler' };
    return withStv(i, isCase, [(isCase === isScalp ? 9 : 3) + i / 100], { clinical });
  });
  const { columns, rows } = blockIn(evaluationOf(subjects), 'covariates', 'strata-sensor');
  const row = rows.find(([label]) => label.startsWith('Short-term'));
  expect(Object.fromEntries(columns.slice(1).map(({ label }, j) => [label, row[j + 1].value]))).toEqual({
    'scalp electrode: 4 cases, 4 controls': 1,
    'Doppler: 4 cases, 4 controls': 0,
  });
});

describe('cases whose signal ends 20 minutes early', () => {
  const subjects = range(16).map((i) =>
    withStv(i, i < 8, i < 8 ? [5, 5, 5, 5, 5, 5, null, null] : range(8).map(() => 5)),
  );
  const evaluation = evaluationOf(subjects);

  it('are given away by the lag alone, and the summary says so', () => {
    expect(scoreIn(evaluation, 'quality.lag').auc).toBe(1);
    expect(
      blocksOf(evaluation)
        .filter(({ isCaveat }) => isCaveat)
        .map(({ note }) => note)
        .join(),
    ).toMatch(/over 10 min early in 8 of 8 cases and 0 of 8 controls/);
  });

  it('are lost where a recent window is required', () => {
    const lostAt = (minutes) =>
      scoreIn(evaluationOf(subjects.map((subject) => withinReach(subject, minutes))), 'morphology.stv').lost;
    expect(lostAt(19)).toMatchObject({
      cases: 8,
      controls: 0,
      reasons: [{ reason: expect.stringMatching(/19 min/) }],
    });
    expect(lostAt(20).cases).toBe(0);
  });
});

it('reads the AUC before birth from the windows that had ended by then', () => {
  const subjects = range(12).map((i) =>
    withStv(i, i < 6, [...range(7).map(() => 5), i < 6 ? 9 : 5], { birthS: 4800 + 600 }),
  );
  const { overTime } = scoreIn(evaluationOf(subjects), 'morphology.stv');
  expect(overTime.slice(0, 4).map(({ minutes, auc }) => [minutes, auc])).toEqual([
    [0, 1],
    [10, 1],
    [20, 0.5],
    [30, 0.5],
  ]);
});

it('prices the choice of a sweep’s best value: on noise, at chance', () => {
  const noise = standardNormal(seededRandom(1));
  const rule = { ...UNFITTED, direction: 1, read: ({ value }) => ({ value }) };
  const runs = range(100).map(() => {
    const variants = range(10).map(() => ({
      rule,
      subjects: range(30).map((i) => ({ group: i < 15 ? 'case' : 'control', set: null, value: noise() })),
    }));
    const top = max(variants, ({ subjects }) =>
      areaOf(
        byGroup(
          subjects,
          subjects.map(({ value }) => value),
        ),
      ),
    );
    return [
      top,
      crossValidate(bestVariantRule(variants), variants[0].subjects, { folds: 5, repeats: 1, seed: 1 }).auc
        .value,
    ];
  });
  expect(mean(runs, ([top]) => top)).toBeGreaterThan(0.62);
  // Three standard errors.
  expect(Math.abs(mean(runs, ([, validated]) => validated) - 0.5)).toBeLessThan(0.045);
});

it('says wherever the fixed model stands that its features were picked on these data', () => {
  const plain = evaluationOf(cohortOf(10, 10));
  const evaluation = { ...plain, settings: { ...plain.settings, holdsModelData: true } };
  expect(noticesOf(plain)).toEqual([]);
  expect(noticesOf(evaluation)).toEqual([expect.stringMatching(/picked.*CTU-UHB/)]);
  const everything = JSON.stringify(
    blocksOf(evaluation).map(({ figure, ...rest }) => figure?.data() ?? rest),
  );
  expect(everything).toContain('Combined model, features picked on these data');
  expect(everything).not.toMatch(/Combined model(?!, features picked)/);
});

it('warns of a model that is fed what defines the groups', () => {
  expect(noticesOf(evaluationOf(cohortOf(4, 4), {}, { features: ['ph', 'distance.h'] })).join()).toMatch(
    /Cord pH/,
  );
});

it('warns of a model that is fed the condition of the newborn', () => {
  const notices = (...features) => noticesOf(evaluationOf(cohortOf(4, 4), {}, { features }));
  for (const { key, label } of BUILT_IN_FIELDS.filter(({ label }) =>
    /^(Base |Apgar|Venous|Lactate|pCO)/.test(label),
  ))
    expect(notices(key, 'distance.h')).toEqual([expect.stringContaining(`only after birth (${label})`)]);
  expect(notices('ph')).toEqual([expect.stringContaining('by which the groups are defined')]);
  expect(notices('parity', 'distance.h')).toEqual([]);
});

it('warns of an AUC that is adjusted for the outcome', () => {
  const notices = (...adjust) => noticesOf(evaluationOf(cohortOf(4, 4), {}, { adjust }));
  expect(notices('parity', 'ph', 'apgar5')).toEqual([
    expect.stringMatching(/outcome itself \(Cord pH; Apgar[^;]*\)/),
  ]);
  expect(notices('parity', 'measured')).toEqual([]);
});

it('shows a sweep above a comparison, and names parameters as the window does', () => {
  const question = {
    versus: { name: 'Wide', parameters: { 'complexity.rho': 80 } },
    sweep: { parameter: 'complexity.rho', values: [10, 50] },
  };
  const evaluation = evaluationOf(cohortOf(6, 6), {}, question);
  const sweep = { scores: [[], []], picked: [] };
  const text = JSON.stringify(
    blocksOf({ ...evaluation, crossValidated: true, versus: { scores: [] }, sweep }),
  );
  expect(text).toMatch(
    /changes with “Complexity: Ellipse shape ρ”.*“Complexity: Ellipse shape ρ” at 80 instead of 50/,
  );
  expect(text).not.toContain('complexity.rho');
});

it('counts one case of a stratum in the singular', () => {
  const subjects = range(10).map((i) =>
    withStv(i, i % 2 === 0, [i + 1], {
      clinical: { ph: i % 2 ? 7.35 : 7, sensor: i < 2 ? 'both' : 'Doppler' },
    }),
  );
  const { columns } = blockIn(evaluationOf(subjects), 'covariates', 'strata-sensor');
  expect(columns.map(({ label }) => label)).toContain('both: 1 case, 1 control');
});

it('leaves out of a kept question what the study no longer has', () => {
  const asked = {
    ...QUESTION.fallback,
    adjust: ['parity', 'gone'],
    features: ['distance.h:trend', 'pleaders.c1_p3'],
  };
  const { question, problems } = checkQuestion(asked, { overrides: {}, fields: [] });
  expect(question).toMatchObject({ adjust: ['parity'], features: ['distance.h:trend'] });
  expect(problems.map(({ part }) => part).sort()).toEqual(['adjust', 'features']);
});

it('keeps a caesarean with no second stage in the preset of Leonarduzzi et al.', () => {
  const subjects = [
    { delivery_mode: 'caesarean' },
    { delivery_mode: 'vaginal', second_stage_min: 5 },
    { delivery_mode: 'vaginal', second_stage_min: 25 },
    { delivery_mode: 'vaginal' },
  ].map((clinical, i) => subjectOf(i, true, { clinical: { ph: 7, ...clinical } }));
  const { members } = assignGroups(
    subjects,
    { ...COHORT_DEFINITION.fallback, ...pleaders.preset.rules },
    BUILT_IN_FIELDS,
  );
  expect(members.map(({ group }) => group)).toEqual(['case', 'case', null, null]);
});
