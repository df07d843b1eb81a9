import { expect, test } from 'vitest';
import { makeStudy } from '#test/support/make-study';
import { describeWindow, sharedApp } from './support/suite';

describeWindow('the complexity tab', () => {
  const app = sharedApp(async () => ({ study: await makeStudy([{ loss: 0 }, { minutes: 5 }]) }));
  const figure = (id) => app.page.locator(`[data-figure=complexity-${id}]`);
  const kappa = () => app.page.locator('[data-feature=kappa]').innerText();
  const field = (key) => app.page.locator(`[data-parameter="complexity.${key}"] input`);
  const handle = (name) => app.page.getByRole('slider', { name });

  test('the slider picks the approximation', async () => {
    await app.page.getByRole('button', { name: 'Trace', exact: true }).click();
    await app.page.getByRole('tab', { name: 'Complexity' }).click();
    await app.page.getByRole('heading', { name: 'Best approximation, L = 16' }).waitFor();
    await handle('Templates L').fill('1');
    await expect.poll(() => figure('residual').innerText()).toMatch(/L = 1\n[^]*root mean square/);
    expect(await figure('gallery').count()).toBe(1);
    expect(await app.accessibilityProblems()).toEqual([]);
  });

  test('a click on a point of the curve shows that approximation', async () => {
    const plot = figure('curve').getByRole('img');
    const { width, height } = await plot.boundingBox();
    // Down the middle of the plot until the curve is met.
    const title = () => figure('approximation').getByRole('heading').innerText();
    for (let y = height - 50; y > 30 && (await title()).endsWith('L = 1'); y -= 4)
      await plot.click({ position: { x: 0.55 * width, y } });
    expect(await title()).toMatch(/L = 1[3-9]$/);
  });

  test('the arrow keys move to another window', async () => {
    const before = await figure('residual').innerText();
    await app.page.getByRole('tab', { name: 'Complexity' }).press('ArrowLeft');
    await app.page.getByText('Window 4 of 5').waitFor();
    await expect.poll(() => figure('residual').innerText()).not.toBe(before);
  });

  test('the handles set the fitting range and the ellipse', async () => {
    const before = await kappa();
    await app.page.getByRole('button', { name: 'Fitting range', exact: true }).click();
    await handle('Fit from L').press('ArrowRight');
    await expect.poll(() => field('fitFrom').inputValue()).toBe('2');
    await expect.poll(kappa).not.toBe(before);

    expect(await figure('plane').innerText()).toMatch(/No alarm/);
    await field('radius').fill('1');
    await expect.poll(() => figure('plane').innerText()).toMatch(/Alarm: first known at 10:5\d/);
    await figure('score').scrollIntoViewIfNeeded();
    await handle('Ellipse size r').press('ArrowUp');
    await expect.poll(() => field('radius').inputValue()).toBe('1.1');
  });

  test('a recording shorter than a window says what to try', async () => {
    await app.page.getByRole('button', { name: 'Next recording' }).click();
    await app.page.getByText('Try a shorter window').waitFor();
    await field('window').fill('1024');
    await figure('approximation').getByRole('img').waitFor();
  });
});
