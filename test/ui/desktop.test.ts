import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { fixturePath } from '#test/support/fixtures';
import { makeStudy } from '#test/support/make-study';
import { launchApp } from './support/launch';
import { describeWindow } from './support/suite';

describeWindow(
  'the Electron host',
  () => {
    let app, server, address;
    const visits = [];
    const clickMenu = (id) =>
      app.electron.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);

    beforeAll(async () => {
      server = createServer((request, response) => (visits.push(request.url), response.end())).listen(
        0,
        '127.0.0.1',
      );
      await once(server, 'listening');
      address = `http://127.0.0.1:${server.address().port}/`;
      app = await launchApp({
        host: 'electron',
        study: await makeStudy([{ minutes: 20, clinical: { ph: 7.11 } }]),
      });
    });
    afterAll(async () => {
      server.close();
      await app?.close();
    });

    it('runs the window sandboxed and isolated, with one small bridge', async () => {
      const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
      );
      expect(preferences).toMatchObject({
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        webSecurity: true,
      });
      expect(
        await app.page.evaluate(() => [typeof require, typeof process, Object.keys(window.partum)]),
      ).toEqual(['undefined', 'undefined', ['send', 'onMessage', 'onCommand']]);
    });

    it('works its menu: views, and a file picker', async () => {
      await clickMenu('show-team');
      await app.page.locator('[aria-current=page]', { hasText: 'Team' }).waitFor();
      await app.pick(() => clickMenu('import-files'), fixturePath('r-peaks-ms.txt'));
      await app.page.getByRole('dialog').getByText('r-peaks-ms').first().waitFor();
      await app.page.keyboard.press('Escape');
      expect(app.errors).toEqual([]);
    });

    it('runs no inline script, reaches no server or file, opens no window and goes nowhere', async () => {
      const outcomes = await app.page.evaluate(
        async ([server, file]) => {
          document.body.append(
            Object.assign(document.createElement('script'), { text: 'window.ran = true' }),
          );
          const reached = (url) =>
            fetch(url).then(
              () => true,
              () => false,
            );
          return [
            window.ran === true,
            await reached(server),
            await reached(file),
            window.open(server) !== null,
          ];
        },
        [address, `file://${fixturePath('r-peaks-ms.txt')}`],
      );
      expect(outcomes).toEqual([false, false, false, false]);

      // The session refuses too, should the page's own policy ever fail; and so does navigation.
      const afterwards = await app.electron.evaluate(async ({ BrowserWindow }, server) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        const fetched = await webContents.session.fetch(server).then(
          () => true,
          () => false,
        );
        const navigation = new Promise((resolve) =>
          webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
        );
        await webContents.executeJavaScript(`void (location.href = '${server}')`);
        return { fetched, prevented: await navigation, url: webContents.getURL() };
      }, address);
      expect(afterwards).toEqual({ fetched: false, prevented: true, url: 'partum://app/' });
      expect(visits).toEqual([]);
    });

    it('says so when the window crashes, and comes back with the study', async () => {
      const seen = await app.electron.evaluate(async ({ BrowserWindow, dialog }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        let message;
        dialog.showMessageBox = async (_window, options) => (message = options.message);
        const reloaded = new Promise((resolve) => webContents.once('did-finish-load', resolve));
        process.kill(webContents.getOSProcessId(), 'SIGKILL');
        await reloaded;
        for (;;) {
          const text = await webContents.executeJavaScript('document.body.innerText');
          if (text.includes('S1')) return { message, text };
          await new Promise((resolve) => setTimeout(resolve, 100));
        }
      });
      expect(seen).toEqual({
        message: expect.stringContaining('The window stopped'),
        text: expect.stringContaining('7.11'),
      });
    });
  },
  'electron',
);
