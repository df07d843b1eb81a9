import { expect, test } from 'vitest';
import { put } from '#shared/study/edits';
import { makeStudy } from '#test/support/make-study';
import { describeWindow, sharedApp } from './support/suite';

const sample = (timeS, ph) =>
  put('bloodSamples', { id: `at-${timeS}`, recording: 'S1', timeS, ph, baseExcess: null, lactate: null });

describeWindow('the distance tab', () => {
  const app = sharedApp(async () => ({
    study: await makeStudy(
      [{ course: 'acidotic', loss: 0 }, { minutes: 25 }],
      [sample(900, 7.3), sample(1800, 7.1)],
    ),
  }));
  const button = (name) => app.page.getByRole('button', { name, exact: true });
  const tab = (name) => app.page.getByRole('tab', { name, exact: true });
  const textOf = (name) => app.page.getByRole('region', { name, exact: true }).innerText();
  const figures = (id) => app.page.locator(`[data-figure^=distance-${id}]`);

  test('with nothing analysed, D appears once a normalisation is entered', async () => {
    await button('Trace').click();
    await tab('Distance').click();
    await expect.poll(() => figures('over-time').innerText()).toMatch(/needs a normalisation/);
    await button('Enter values…').click();
    const inputs = await app.page.getByRole('dialog').getByRole('textbox').all();
    for (const input of inputs) await input.fill('0');
    expect(await button('Freeze these values').isDisabled()).toBe(true);
    for (const input of inputs) await input.fill('0,001');
    await button('Freeze these values').click();
    await expect.poll(() => figures('over-time').innerText()).toMatch(/Sentinel at 15:00, known at 35:00/);
    expect(await textOf('Normalisation')).toMatch(/frozen, as entered/);
    expect(await figures('plane').count()).toBe(6);
    expect(await app.accessibilityProblems()).toEqual([]);
  });

  test('the selected window becomes the reference, and the first again', async () => {
    await button('Use selected window').click();
    await expect.poll(() => textOf('Reference window')).toMatch(/25:00–45:00\s*, as chosen/);
    expect(await figures('over-time').innerText()).toMatch(/No sentinel/);
    await button('Use the first').click();
    await expect.poll(() => textOf('Reference window')).toMatch(/0:00–20:00\s*, the first usable/);
  });

  test('the normalisation follows the analysed recordings until it is frozen', async () => {
    await button('Unfreeze').click();
    await expect.poll(() => figures('plane').count()).toBe(0);
    await button('Analyse').click();
    await expect.poll(() => textOf('Normalisation')).toMatch(/follows the 2 analysed recordings/);
    await button('Freeze').click();
    await expect.poll(() => textOf('Normalisation')).toMatch(/frozen from 2 analysed recordings/);
  });

  test('windows are kept for comparison, at first those of the blood samples', async () => {
    await tab('Scales').click();
    await expect.poll(() => figures('map').getByRole('img').count()).toBe(4);
    await button('Drop the window at 15:00').click();
    await button('Keep selected window').click();
    await expect
      .poll(() => app.page.getByRole('group', { name: 'Windows to compare' }).innerText())
      .toMatch(/window\s+30:00\s+35:00/);
    expect(await figures('scales').getByRole('img').count()).toBe(4);
  });

  test('the slider sets the length of the blocks', async () => {
    await tab('Blocks').click();
    await expect.poll(() => figures('blocks-m').innerText()).toMatch(/of 149 blocks of 8 s/);
    await app.page.getByRole('slider', { name: 'Block length' }).fill('25');
    await expect.poll(() => figures('blocks-m').innerText()).toMatch(/of 47 blocks of 25 s/);
  });
});
