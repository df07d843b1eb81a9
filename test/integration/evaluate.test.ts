import { existsSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { studyNorms } from '#main/cohort/norms';
import { Workstation } from '#main/workstation/workstation';
import { FROZEN_DISTANCE_SCALE, putSetting } from '#shared/study/settings';
import { partum } from '#test/support/cli';
import { makeCohortStudy } from '#test/support/cohort-study';
import { scratchFolder } from '#test/support/scratch';

const rules = path.join(scratchFolder(), 'rules.json');
const named = (scores, wanted) => scores.find(({ name }) => name === wanted);
let study, result;

beforeAll(async () => {
  study = await makeCohortStudy(10, 10);
  const args = ['--case', 'ph<=7.05', '--control', 'ph>7.05', '--set', 'complexity.rho=80', '--repeats', 2];
  const { status, stdout, stderr } = partum('evaluate', study, ...args, '--format', 'json', '--save', rules);
  expect(status, stderr).toBe(0);
  result = JSON.parse(stdout);
});

it('computes what is lacking and prints the scores and the model', () => {
  expect(result).toMatchObject({
    subjects: 20,
    cases: 10,
    simulated: true,
    parameters: { 'complexity.rho': 80 },
  });
  for (const name of ['complexity.ellipse', 'scattering.z1', 'pleaders.c1_p0.25', 'distance.h', 'distance.D'])
    expect(named(result.scores, name)).toMatchObject({ auc: expect.any(Number), n: 20 });
  expect(result.model.auc).toBe(result.model.crossValidated.auc);
  expect(result.model.auc).toBeGreaterThan(0.9);
});

it('applies saved rules to another study, however small, with their own parameters and thresholds', async () => {
  const other = await makeCohortStudy(3, 3, { firstSeed: 30 });
  const { applied, scores, model, sections } = JSON.parse(
    partum('evaluate', other, '--apply', rules, '--format', 'json').stdout,
  );
  expect(model).toMatchObject({ auc: null, reason: expect.stringMatching(/3 cases and 3 controls/) });
  expect(named(applied, 'model')).toMatchObject({
    auc: 1,
    fitted: result.model.fitted,
    threshold: result.model.threshold,
  });
  const [own, saved, fitted] = [scores, applied, result.scores].map((list) =>
    named(list, 'complexity.ellipse'),
  );
  expect(saved.threshold).toBe(fitted.threshold);
  expect(saved.threshold).not.toBe(own.threshold);
  expect(sections.at(-1).notes.join()).not.toMatch(/no independent test/);
});

it('explains an empty group in text', () => {
  const { status, stdout } = partum('evaluate', study, '--case', 'ph<6.9');
  expect(status).toBe(0);
  expect(stdout).toMatch(/0 cases \(Cord pH < 6.90\) and 10 controls.*too few to compare/);
});

it('exits with 2 on wrong usage, and with 1 on a file that holds no rules', () => {
  const unwritten = path.join(scratchFolder(), 'x.json');
  expect(partum('evaluate', study, '--case', 'acidity<7')).toMatchObject({ status: 2, stdout: '' });
  expect(partum('evaluate', study, '--save', unwritten, '--rule', 'oracle')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no rule "oracle"'),
  });
  expect(partum('evaluate', study, '--save', study).status).toBe(2);
  expect(existsSync(unwritten)).toBe(false);
  expect(partum('evaluate', study, '--apply', study)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not a file of rules'),
  });
});

it('gives the recording view the same domain and scale, or the frozen scale', async () => {
  const workstation = new Workstation({ onEvent() {}, scriptAuthor: 'test' });
  try {
    await workstation.openStudy(study);
    const { fitted, threshold } = named(result.scores, 'scattering.domain');
    expect(await studyNorms(workstation)).toEqual({
      healthyDomain: { mean: fitted.mean, covariance: fitted.covariance, level: threshold },
      distanceScale: { sd: named(result.scores, 'distance.D').fitted, frozen: false, recordings: 20 },
    });
    const frozen = { sd: { m: 1, sigma: 2, R: 3, h: 4 }, recordings: 7 };
    workstation.study.edit('test', 'Freeze', [putSetting(FROZEN_DISTANCE_SCALE, frozen)]);
    expect((await studyNorms(workstation)).distanceScale).toEqual({ ...frozen, frozen: true });
  } finally {
    await workstation.close();
  }
});
