import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { put } from '#shared/study/edits';
import { makeStudy } from '#test/support/make-study';
import { scratchFolder } from '#test/support/scratch';
import { classOf, markOf, watchedStudy } from '#test/support/studies';
import { partsOf } from './support/page';
import { describeWindow, sharedApp } from './support/suite';

const [A, B] = ['Annotator A', 'Annotator <b>B</b>'];
const mark = (id, annotator, startS, type) =>
  put('marks', markOf(id, annotator, startS, { recording: 'S1', type }));
const classes = (annotator, ...given) =>
  given.map((figo, i) => put('classes', classOf(`S${i + 1}`, annotator, figo)));

describeWindow('a team of annotators', () => {
  let file;
  let copyFile;
  const app = sharedApp(async () => {
    const recordings = [1, 2, 3].map(() => ({ minutes: 20, clinical: { ph: 7.01 } }));
    const labels = [mark('a1', 'Annotator', 100, 'late'), mark('a2', 'Annotator', 600, 'late')];
    file = await makeStudy(recordings, [
      ...labels,
      ...classes('Annotator', 'normal', 'suspicious', 'pathological'),
    ]);
    return { study: file };
  });
  const { button, tab, region, textOf, studyMenu } = partsOf(app);
  const rowOf = (name) => region('Annotators').getByRole('row').filter({ hasText: name });
  const typeName = async (name) => {
    await app.page.getByRole('dialog').getByRole('textbox').fill(name);
    await app.page.keyboard.press('Enter');
  };
  const menu = (item) => studyMenu('Test', item);
  const merge = (chosen) => app.pick(() => button('Merge copies…').click(), [chosen]);
  async function inCopy(...edits) {
    const { study } = await watchedStudy(copyFile);
    study.edit(B, 'Label', edits);
    await study.close();
  }

  test('are named, and given a blinded copy', async () => {
    await button('Team').click();
    await button('Labelling as Annotator').click();
    await app.page.getByRole('menuitem', { name: 'Rename Annotator…' }).click();
    await typeName(A);
    await textOf(rowOf(A)).toContain(`${A} you 2 3 0 of 3`);
    await tab('Agreement');
    await button('Set up annotators').click();

    await button('New annotator…').click();
    await typeName('consensus');
    await textOf(app.page.getByRole('dialog').getByRole('alert')).toContain('is taken');
    await typeName(B);
    await button('Blinded copy…', rowOf(B)).click();
    await app.page.getByLabel('neutral ids').uncheck();
    const { name, bytes } = await app.saved(() => button('Save the copy…').click());
    expect(name).toMatch(/^Test for Annotator [^/<>]+\.partum$/);
    copyFile = path.join(scratchFolder(), 'B.partum');
    writeFileSync(copyFile, bytes);
  });

  test('have their copies merged, and conflicts settled', async () => {
    await inCopy(
      mark('b1', B, 105, 'late'),
      mark('b2', B, 900, 'early'),
      ...classes(B, 'normal', 'suspicious', 'suspicious'),
    );
    await merge(copyFile);
    await app.page.getByText('B.partum: 5 added, 0 changed, 0 removed; 0 conflicts.').waitFor();
    await inCopy(put('clinical', { recording: 'S2', field: 'ph', value: 7.2 }));
    await merge(copyFile);
    await textOf(region('Conflicts')).toContain('S2 Cord pH 7.01 7.20 B.partum');
    expect(await app.accessibilityProblems()).toEqual([]);
    await button('Keep the study’s').click();
    await region('Conflicts').waitFor({ state: 'detached' });
    await merge(copyFile);
    await app.page.getByText('Nothing new to merge.').waitFor();
    await merge('test/fixtures/labour-4hz.csv');
    await app.page.getByText('labour-4hz.csv is not a Partum study').waitFor();
  });

  test('see how well they agree', async () => {
    await tab('Agreement');
    await app.page.getByLabel('Compare').selectOption(A);
    // Observed 2/3, by chance 1/3.
    await textOf(region('FIGO class of recordings')).toContain('Cohen’s κ 0.50');
    await textOf(region('Events')).toContain('deceleration 2 2 1 0.50');
    await textOf(region('Several annotators')).toContain('recording 3 2 0.45');
    const { bytes } = await app.saved(() => button('Save every pair as CSV').click());
    expect(String(bytes)).toContain('deceleration,f,0.5,,,4');
    expect(await app.accessibilityProblems()).toEqual([]);
  });

  test('step through their disagreements by key, and reach a consensus', async () => {
    await tab('Disagreements');
    await app.page.getByLabel('Topic').selectOption('deceleration');
    await app.page.getByText('2 of 2 open').waitFor();
    await app.page.getByLabel('Topic').selectOption('everything');
    await app.page.getByText('3 of 3 open').waitFor();
    await textOf(region(A)).toContain('late deceleration, 10:00–10:30');
    await app.settled();
    expect(await app.accessibilityProblems()).toEqual([]);
    await app.page.keyboard.press('1');
    await app.page.keyboard.press('1');
    await app.page.getByText('1 of 3 open').waitFor();
    await textOf(region(B)).toContain('suspicious');

    await app.page.keyboard.press('o');
    await expect.poll(() => button('Trace').getAttribute('aria-current')).toBe('page');
    await button('Team').click();
    await textOf(region(B)).toContain('suspicious');
    await button(/Adopt as consensus/, region(B)).click();
    await textOf(region('Consensus layer')).toContain('suspicious');
    await app.page.keyboard.press('Control+z');
    await app.page.getByText('1 of 3 open').waitFor();

    await button('Adopt all that is agreed (3)').click();
    await tab('Annotators');
    await textOf(rowOf('Consensus')).toContain('Consensus 2 2');
  });

  test('are on record in the audit trail, which blind mode hides', async () => {
    await tab('Audit trail');
    await app.page.getByRole('searchbox').fill('S2 cord 7.20');
    await textOf(region('Audit trail')).toContain(`${B} in a copy Label S2 Cord pH: 7.20`);
    expect(await app.accessibilityProblems()).toEqual([]);
    await button('Blind').click();
    await app.page.getByText('Nothing matches').waitFor();
    expect(await app.page.getByRole('tab').allInnerTexts()).toEqual(['Your work', 'Audit trail']);
    await button('Blind').click();
  });

  test('get a damaged study back from its backup', async () => {
    await menu('Close the study');
    await app.page.getByText('Recent studies', { exact: true }).waitFor();
    const whole = readFileSync(file);
    truncateSync(file, 20_000);
    await button(/^Test/).click();
    await button('Restore a backup…').click();
    await button('Restore').click();
    await app.page.getByText('The backup is restored and open.').waitFor();
    expect(whole.equals(readFileSync(file))).toBe(true);
    await button('Close').click();

    await menu('Backups…');
    await button('Check the study for damage').click();
    await app.page.getByText('No problem found in 3 recordings, 6 marks').waitFor();
    expect(await app.accessibilityProblems()).toEqual([]);
  });

  test('work in their blinded copy under their own name, and send it back', async () => {
    await button('Close').click();
    const open = () => menu('Open a study…');
    await (app.host === 'electron' ? app.answerDialogs(copyFile).then(open) : app.pick(open, [copyFile]));
    await expect.poll(() => button(`Labelling as ${B}`).isDisabled()).toBe(true);
    await button('Team').click();
    await app.page.getByText('0 of 3 recordings reviewed, 3 given a FIGO class, 2 marks.').waitFor();
    const { bytes } = await app.saved(() => button('Save a copy to send back…').click());
    expect(bytes.equals(readFileSync(copyFile))).toBe(true);
  });
});
