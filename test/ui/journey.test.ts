import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { partum } from '#test/support/cli';
import { expectedWindows, fixturePath } from '#test/support/fixtures';
import { scratchFolder } from '#test/support/scratch';
import { launchApp } from './support/launch';
import { describeWindow } from './support/suite';

function folderToDrop() {
  const folder = path.join(scratchFolder(), 'ward');
  mkdirSync(folder);
  partum('simulate', '--to', folder, '--count', 3, '--minutes', 40, '--format', 'wfdb');
  copyFileSync(fixturePath('labour-4hz.csv'), path.join(folder, 'labour.csv'));
  writeFileSync(path.join(folder, 'empty.csv'), '');
  return folder;
}

async function createStudy(app) {
  const file = path.join(app.home, 'studies', 'Ward.partum');
  await app.answerDialogs?.(file);
  await app.page.getByRole('button', { name: /^New study/ }).click();
  if (app.host === 'browser') {
    await app.page.getByLabel('Name of the study').fill('Ward');
    await app.page.getByRole('button', { name: 'Create' }).click();
  }
  await app.page.getByRole('navigation', { name: 'Views' }).waitFor();
  return file;
}

for (const host of ['electron', 'browser']) {
  describeWindow(
    `the main journey, ${host} host`,
    () => {
      it('imports, analyses, shows, keeps and reopens', async () => {
        const first = await launchApp({ host });
        let file;
        try {
          const { page } = first;
          file = await createStudy(first);
          await first.drop([folderToDrop()]);
          await page.getByRole('button', { name: /^Import \d/ }).click();
          await page.getByRole('dialog').getByText('empty.csv').first().waitFor();
          await page.getByRole('button', { name: 'Done' }).click();

          await page.getByRole('button', { name: 'Analyse', exact: true }).click();
          await page.getByText('20 results computed, 0 reused').waitFor();
          await page.getByRole('link', { name: 'labour', exact: true }).click();
          await page.locator('#ctg-strip').waitFor();
          for (const method of ['complexity', 'scattering', 'pleaders', 'distance', 'morphology']) {
            const card = page.locator(`[data-figure=${method}-timelines]`);
            await card.scrollIntoViewIfNeeded();
            await card.locator('canvas').first().waitFor();
          }

          await page
            .getByRole('radiogroup', { name: 'FIGO class' })
            .getByRole('radio', { name: 'pathological' })
            .click();
          await page.getByRole('tab', { name: 'Complexity' }).click();
          const { theta } = expectedWindows('labour-4hz', 'complexity').at(-1).features;
          await expect
            .poll(() => page.locator('[data-feature=theta] b').textContent())
            .toBe(String(Number(theta.toPrecision(3))));

          await page.getByRole('tab', { name: 'Clinical record' }).click();
          await page.getByRole('textbox', { name: 'Cord pH' }).fill('7,05');
          // Closing the desktop window must keep what is still being typed.
          if (host === 'browser') {
            await page.keyboard.press('Enter');
            await page.getByTitle(/^Undo: .*pH/).waitFor();
          }
          expect(first.errors).toEqual([]);
        } finally {
          await first.close();
        }
        expect(readdirSync(path.dirname(file))).toEqual(['Ward.partum']);

        const second = await launchApp({ host, home: first.home });
        try {
          const { page } = second;
          await page.getByRole('button', { name: /^Ward/ }).click();
          await page.getByRole('button', { name: 'Analyse', exact: true }).click();
          await page.getByText('0 results computed, 20 reused').waitFor();
          await page.getByRole('link', { name: 'labour', exact: true }).click();
          expect(await page.getByRole('textbox', { name: 'Cord pH' }).inputValue()).toBe('7.05');
          const figo = page.getByRole('radiogroup', { name: 'FIGO class' });
          expect(await figo.getByRole('radio', { name: 'pathological' }).isChecked()).toBe(true);
          expect(second.errors).toEqual([]);
        } finally {
          await second.close();
        }
      });
    },
    host,
  );
}
