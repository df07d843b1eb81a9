import { range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { evaluationJson } from '#shared/cohort/json';
import { tableSectionsOf } from '#shared/cohort/sections/index';
import { subjectScores } from '#shared/cohort/subject-scores';
import { evaluationText } from '#shared/cohort/text';
import { figureSvg } from '#shared/figures/svg';
import { LIGHT } from '#shared/figures/theme';
import { numericTable, textTable } from '#shared/sections/result-table';
import { because } from '#test/support/reasons';
import { blockIn, blocksOf, cohortOf, evaluationOf, subjectOf, windowsWith } from './cohorts';

const experiment = {
  bloodSamples: [
    [0, 7.4, 0, 1],
    [4800, 6.9, -20, 12],
  ].map(([timeS, ph, baseExcess, lactate]) => ({ timeS, ph, baseExcess, lactate })),
  protocol: [
    { kind: 'phase', name: 'mild', startS: 0, endS: 2400 },
    { kind: 'phase', name: 'severe', startS: 2400, endS: 4800 },
    { kind: 'event', name: 'hypotension', startS: 3000, endS: null },
  ],
};
const full = evaluationOf([...cohortOf(10, 0, experiment), ...cohortOf(0, 14, {}, 10)]);
const noWindows = Object.fromEntries(
  ['complexity', 'scattering', 'pleaders', 'distance', 'morphology'].map((id) => [
    id,
    { windows: [], empty: because('too short') },
  ]),
);

describe('a full cohort', () => {
  const blocks = blocksOf(full);
  const figures = blocks.flatMap(({ figure }) => figure ?? []);

  it('has each figure and table once, and draws every figure without a DOM', () => {
    const ids = blocks.flatMap(({ table, figure }) => (table ?? figure)?.id ?? []);
    expect(new Set(ids).size).toBe(ids.length);
    expect(ids.filter((id) => !/^[a-z0-9-]+$/.test(id))).toEqual([]);
    expect(figures.filter(({ empty }) => empty)).toEqual([]);
    for (const figure of figures)
      expect(figureSvg(figure, LIGHT, 320, 240), figure.id).not.toMatch(/NaN|undefined/);
  });

  it('has the same notes and tables without its figures and their coefficients', () => {
    const bare = { ...full, subjects: full.subjects.map((subject) => ({ ...subject, coefficients: {} })) };
    const written = (all) => all.filter(({ figure }) => !figure);
    expect(written(tableSectionsOf(bare).flatMap((section) => section.blocks()))).toEqual(written(blocks));
  });

  it('lets every point of a subject open its recording', () => {
    const ofSubjects = figures.filter((figure) => figure.data().columns.includes('recording'));
    expect(ofSubjects.length).toBeGreaterThan(25);
    for (const figure of ofSubjects) {
      const picks = figure
        .option(LIGHT)
        .series.flatMap(({ data }) => data.flatMap(({ pick }) => pick?.recording ?? []));
      expect(picks, figure.id).toHaveLength(figure.data().rows.length);
    }
  });

  it('recovers the slope of the averaged scattering diagram', () => {
    const { rows } = blockIn(full, 'scattering', 'scattering-first-order').data();
    expect([...new Set(rows.map(([curve]) => curve))]).toEqual([
      'FIGO-TN (0.5)',
      'FIGO-FP (0.5)',
      'FIGO-TP (0.5)',
    ]);
  });

  it('compares the sentinel with the reference event, and finds when the pH reached 7.00', () => {
    const raised = blockIn(full, 'distance', 'distance-sentinels').rows.find(([, , timeS]) => timeS !== null);
    const [, , timeS, knownS, , ...event] = raised;
    expect([knownS - timeS, ...event]).toEqual([1500, 'hypotension', 3000, 3000 - timeS, 3000 - knownS]);
    expect(blockIn(full, 'distance', 'distance-onsets').rows[0]).toEqual([
      'R0',
      0,
      2400,
      expect.closeTo(3840, 6),
    ]);
  });

  it('lists FIGO’s false positives as its errors, and counts them by reason', () => {
    const { rows } = blockIn(full, 'comparison', 'comparison-misclassified');
    const alarms = rows.filter(([, , , figo]) => figo === 'alarm').map(([id]) => id);
    expect(alarms.sort()).toEqual(['R11', 'R13', 'R15', 'R17', 'R19', 'R21', 'R23']);
    const reasons = blockIn(full, 'typology', 'typology-reasons').rows;
    expect(reasons.map((row) => row.slice(0, 2))).toEqual([
      ['All false positives', 7],
      ['low variability', 7],
      ['For comparison: the cases', 10],
    ]);
  });
});

it('counts the false positives that a rule clears, and the cases with an abnormal trace that it loses', () => {
  // Controls 11, 13, … 23 and all ten cases have an abnormal trace. Two of each get the other group's STV.
  const swapped = [0, 1, 11, 13];
  const subjects = range(24).map((i) => {
    const stv = i < 10 === swapped.includes(i) ? 9 : 3;
    return subjectOf(i, i < 10, { results: { morphology: { windows: windowsWith([{ stv }]) } } });
  });
  const { rows } = blockIn(evaluationOf(subjects), 'typology', 'typology-cleared');
  const [, cleared, shareCleared, lost, shareLost] = rows.find(([label]) => label.startsWith('Short-term'));
  expect([cleared, shareCleared.value, lost, shareLost.value]).toEqual([5, 5 / 7, 2, 0.2]);
});

it('says on every table and figure that data are simulated and FIGO classes computed', () => {
  const subjects = cohortOf(5, 6).map(({ recording, figo, ...rest }) => ({
    ...rest,
    recording: { ...recording, simulated: true },
    figo: { ...figo, computed: true },
  }));
  const evaluation = evaluationOf(subjects);
  for (const { table, figure } of blocksOf(evaluation).filter(({ note }) => !note))
    expect((table ?? figure).caption).toMatch(/Simulated data\. FIGO groups from the computed class\.$/);
  expect(evaluationText(evaluation)).toMatch(/^These results rest on simulated[^=]*computed class/);
  expect(evaluationJson(evaluation)).toMatchObject({ simulated: true, figoComputed: true });
});

it.each([
  ['no recording', []],
  ['no case', cohortOf(0, 8)],
  ['no control', cohortOf(8, 0)],
  ['two cases', cohortOf(2, 8)],
  ['no outcome', cohortOf(4, 4, { clinical: {} })],
  ['no window', cohortOf(4, 4, { results: noWindows, figo: null, period: null, coefficients: {} })],
])('explains itself, and gives no AUC, with %s', (_, subjects) => {
  const evaluation = evaluationOf(subjects);
  const { scores, model } = evaluationJson(evaluation);
  for (const score of [...scores, model])
    expect(score).toMatchObject({ auc: null, reason: expect.stringMatching(/^Too few/) });
  expect(evaluationText(evaluation)).not.toMatch(/NaN|undefined|\[object|Infinity/);
  for (const { figure } of blocksOf(evaluation))
    if (figure) expect(JSON.stringify(figure.option(LIGHT))).not.toMatch(/NaN/);
  expect(subjectScores(evaluation).map(({ key }) => key)).toEqual(subjectScores(full).map(({ key }) => key));
});

it('copes with features that are the same in every window', () => {
  const features = {
    kappa: -0.1,
    theta: 3,
    z1: 0.5,
    z2_2: 0,
    m: 0,
    sigma: 1,
    R: 0,
    h: 1,
    'c1_p0.25': 0.5,
    'c2_p0.25': 0,
  };
  const results = Object.fromEntries(
    Object.keys(noWindows).map((id) => [id, { windows: windowsWith([features, features]) }]),
  );
  const evaluation = evaluationOf(
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((i) => subjectOf(i, i < 5, { results })),
  );
  const aucs = Object.fromEntries(evaluationJson(evaluation).scores.map(({ name, auc }) => [name, auc]));
  expect(aucs).toMatchObject({
    'complexity.and': 0.5,
    'scattering.domain': null,
    'pleaders.fisher': null,
    'distance.D': null,
  });
  expect(evaluationText(evaluation)).not.toMatch(/NaN|undefined|\[object|Infinity/);
});

it('rounds a table for reading, and spreads its intervals for a spreadsheet', () => {
  const table = {
    columns: [
      { label: 'AUC', format: 'decimal' },
      { label: 'p', format: 'p' },
    ],
    rows: [
      [{ value: -0.001, low: -0.126, high: 0.124 }, 1e-9],
      [null, 0.05],
    ],
  };
  expect(textTable(table).rows).toEqual([
    ['0.00 (−0.13 to 0.12)', '< 0.001'],
    ['–', '0.050'],
  ]);
  expect(numericTable(table)).toEqual({
    columns: ['AUC', 'AUC, 95% low', 'AUC, 95% high', 'p'],
    rows: [
      [-0.001, -0.126, 0.124, 1e-9],
      [null, null, null, 0.05],
    ],
  });
});
