import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { put } from '#shared/study/edits';
import { wholeRecordingClassId } from '#shared/study/tables';
import { makeCohortStudy } from '#test/support/cohort-study';
import { scratchFolder } from '#test/support/scratch';
import { describeWindow, sharedApp } from './support/suite';

const falsePositive = put('classes', {
  ...{ id: wholeRecordingClassId('S20', 'Annotator A'), recording: 'S20', annotator: 'Annotator A' },
  ...{
    startS: null,
    endS: null,
    figo: 'pathological',
    reasons: ['<b>low variability</b>'],
    origin: 'simulated',
  },
});

describeWindow('the Cohort view', () => {
  const app = sharedApp(async () => ({ study: await makeCohortStudy(10, 10, { edits: [falsePositive] }) }));
  const button = (name) => app.page.getByRole('button', { name, exact: true });
  const show = (name) => app.page.getByRole('tab', { name, exact: true }).click();
  const table = (id) => app.page.locator(`[data-table=${id}]`);
  const counts = () =>
    app.page.getByRole('region', { name: 'At this threshold' }).locator('[data-cell]').allInnerTexts();
  const handle = () => app.page.getByRole('slider', { name: 'Threshold' });

  test('analyses what is lacking, then shows every section', async () => {
    await button('Cohort').click();
    await app.page.getByRole('heading', { name: '10 cases, 10 controls' }).waitFor();
    await app.page.getByText('were compared with 10 controls').waitFor();
    await app.page.getByText('Clearly better than chance').waitFor();
    await show('Side by side');
    await table('all-scores').getByRole('rowheader', { name: 'Combined model' }).waitFor();
    await app.page.getByText('These results rest on simulated recordings').waitFor();
    const firstFigures = {
      Complexity: 'complexity-paths',
      Scattering: 'scattering-first-order',
      'p-leaders': 'pleaders-c1-by-p',
      Distance: 'distance-time-map-m',
      Timing: 'timing-auc',
      Models: 'model-roc',
    };
    for (const [name, id] of Object.entries(firstFigures)) {
      await show(name);
      const figure = app.page.locator(`[data-figure=${id}]`);
      await figure.scrollIntoViewIfNeeded();
      await figure.locator('canvas').first().waitFor();
    }
    expect(await app.accessibilityProblems()).toEqual([]);
    await show('FIGO false positives');
    expect(await table('typology-reasons').innerText()).toContain('<b>low variability</b>');
  });

  test('the confusion matrix follows the threshold, dragged or typed', async () => {
    await show('Thresholds');
    const before = await counts();
    expect(before.slice(0, 2)).toEqual(['10', '0']);
    await handle().hover();
    await app.page.mouse.down();
    await app.page.mouse.move(200, 100);
    await expect.poll(counts).toEqual(['0', '10', '0', '10']);
    await app.page.mouse.up();
    await app.page.getByLabel('Flag above').fill('0,5');
    // The dragged value is stored meanwhile, which draws the view again.
    await app.page.getByTitle(/^Undo: .*threshold/i).waitFor();
    await app.settled();
    await app.page.keyboard.press('Enter');
    await expect.poll(counts).toEqual(['10', '0', '10', '0']);
    expect(await app.accessibilityProblems()).toEqual([]);
    await app.page.getByRole('button', { name: /^Reset/ }).click();
    await expect.poll(counts).toEqual(before);
  });

  test('a click on a cell of a map opens that recording at that window, and the view keeps its place', async () => {
    await show('Distance');
    const map = app.page.getByRole('img', { name: 'm by time' });
    await map.scrollIntoViewIfNeeded();
    await map.locator('canvas').first().waitFor();
    const { width } = await map.boundingBox();
    await map.click({ position: { x: width - 85, y: 17 } });
    await app.page.getByRole('heading', { name: 'S1', exact: true }).waitFor();
    await app.page.getByText('Window 3 of 3').waitFor();
    await button('Cohort').click();
    await map.waitFor();
    expect(await app.page.getByRole('tabpanel').evaluate((panel) => panel.scrollTop)).toBeGreaterThan(0);
  });

  test('saves the model and applies it, warning that the subjects are the same', async () => {
    await button('Save fitted rules').click();
    const { name, bytes } = await app.saved(() =>
      app.page.getByRole('menuitem', { name: 'Combined model' }).click(),
    );
    const file = path.join(scratchFolder(), name);
    writeFileSync(file, bytes);
    await app.pick(() => button('Apply saved rules…').click(), [file]);
    await app.page.getByText('fitted on 20 of this study’s subjects too').waitFor();
    expect(await table('applied-subjects').locator('tbody tr').count()).toBe(20);
    await button('Stop applying saved rules').click();
  });

  const choose = async (opener, ...labels) => {
    await app.page.getByRole('button', { name: opener }).click();
    for (const label of labels) await app.page.getByRole('dialog').getByLabel(label, { exact: true }).check();
    await button('Use these').click();
  };

  test('adjusts for a covariate, and Undo takes the question back', async () => {
    await show('Covariates');
    await choose(/^Adjust for/, 'Measured signal (%)');
    await table('adjusted-scores').getByRole('rowheader', { name: 'Automatic model' }).waitFor();
    await app.page.keyboard.press('Control+z');
    await table('adjusted-scores').waitFor({ state: 'detached' });
  });

  test('scores the features by their trend, and fits a model on chosen ones', async () => {
    await show('Features');
    await choose(/^Also summarise/, 'the slope over the windows, per hour');
    await table('features-scores')
      .getByRole('button', { name: /^Show all/ })
      .click();
    await table('features-scores')
      .getByRole('rowheader', { name: /^h, trend/ })
      .waitFor();
    await show('Models');
    await choose(/^Inputs of your model/, 'h, median', 'κ, lowest');
    await expect.poll(() => table('model-features').getByRole('rowheader').count()).toBe(2);
    expect(await app.accessibilityProblems()).toEqual([]);
  });

  test('sweeps a parameter, refuses an impossible value, and counts the variants', async () => {
    await show('Variants');
    await app.page.getByLabel('Parameter to sweep').selectOption('complexity.rho');
    await app.page.getByLabel('Values to sweep').fill('0; -5');
    await button('Sweep').click();
    await app.page.getByRole('alert').getByText('-5').waitFor();
    await app.page.getByLabel('Values to sweep').fill('0; 50; 5000');
    await button('Sweep').click();
    await table('sweep-best').waitFor();
    await app.page.getByText('5 variants of the analysis tried').waitFor();
  });

  test('analyses another period, and sets it beside the whole trace', async () => {
    await app.page.getByRole('button', { name: /^Period/ }).click();
    await app.page.getByLabel('Stop earlier by').fill('5');
    await button('Apply to cohort').click();
    await app.page.getByRole('button', { name: /^Second set/ }).click();
    await app.page.getByRole('menuitem', { name: 'The defaults' }).click();
    await table('versus-scores')
      .getByText('Period: the trace up to 5 min before the end of the trace.')
      .waitFor();
  });

  test('follows a change of the cross-validation, and says where it needs more subjects', async () => {
    await button('10 × 5-fold, seed 1…').click();
    await app.page.getByLabel('Folds').fill('11');
    await button('Cross-validate').click();
    await show('Side by side');
    await app.page
      .getByText(/Not cross-validated.*11 of each are needed/)
      .first()
      .waitFor();
  });
});
