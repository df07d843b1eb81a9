import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { put } from '#shared/study/edits';
import { partum } from '#test/support/cli';
import { classOf, watchedStudy } from '#test/support/studies';
import { smallStudy } from './support';

it('checks a study, refuses a damaged one, and restores it', async () => {
  const { study, file } = await smallStudy();
  expect(partum('check', file)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('No problem found in 2 recordings'),
  });
  expect(partum('analyze', file)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`process ${process.pid}`),
  });
  await study.close();

  const whole = fs.readFileSync(file);
  fs.truncateSync(file, 30_000);
  expect(partum('check', file)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/is damaged.*partum restore/),
  });
  expect(partum('restore', file)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('before restore'),
  });
  expect(whole.equals(fs.readFileSync(file))).toBe(true);
});

it('makes a blinded copy, merges it past a bad file, and measures agreement', async () => {
  const { study, file, folder } = await smallStudy();
  study.edit('A', 'Class', [
    put('classes', classOf('r1', 'A', 'normal')),
    put('classes', classOf('r2', 'A', 'suspicious')),
  ]);
  await study.close();
  const copyFile = path.join(folder, 'b.partum');
  expect(partum('blind', file, '--annotator', 'B', '--to', copyFile).status).toBe(0);
  expect(partum('blind', file, '--annotator', 'B', '--to', copyFile).stderr).toContain('already exists');

  const copy = (await watchedStudy(copyFile)).study;
  copy.edit('B', 'Class', [
    put('classes', classOf('r1', 'B', 'normal')),
    put('classes', classOf('r2', 'B', 'suspicious')),
  ]);
  copy.edit('B', 'pH', [put('clinical', { recording: 'r2', field: 'ph', value: 7.3 })]);
  // Still open, so the labels are in its journal.
  const { status, stdout, stderr } = partum('merge', file, path.join(folder, 'missing.partum'), copyFile);
  await copy.close();
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/missing.partum cannot be read[^]*1 conflict left open/),
  ]);
  expect(stdout).toMatch(/2 added.*\nConflict: r2, Cord pH: 7.25 in the study; 7.30 in b.partum\n/);
  expect(partum('agreement', file).stdout).toContain('A; B,class of recording,cohen_kappa,1,1,1,2\n');
});
