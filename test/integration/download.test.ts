import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { downloadDatabase } from '#main/import/download';
import { CancelledError } from '#shared/errors';
import { startDatabaseServer } from '#test/support/database-server';
import { scratchFolder } from '#test/support/scratch';

const server = await startDatabaseServer();
const download = (folder, signal = new AbortController().signal) =>
  downloadDatabase(server.address, folder, { signal, progress() {} });
beforeEach(() => void Object.assign(server, { requests: [], interfere: undefined }));
afterAll(() => server.close());

it('keeps no damaged file, and then fetches only what is missing or has changed', async () => {
  const folder = path.join(scratchFolder(), 'database');
  server.interfere = (name, response) => name === '9002.dat' && response.end('damaged');
  await expect(download(folder)).rejects.toThrow(/9002\.dat arrived damaged.*5 of 6 files are here/);
  expect(readdirSync(folder)).not.toContain('9002.dat');

  Object.assign(server, { requests: [], interfere: undefined });
  writeFileSync(path.join(folder, '9003.hea'), 'changed');
  expect((await download(folder)).map((file) => path.basename(file))).toEqual([
    '9001.hea',
    '9002.hea',
    '9003.hea',
  ]);
  expect(server.requests.sort()).toEqual(['9002.dat', '9003.hea', 'SHA256SUMS.txt']);
  expect(readdirSync(path.dirname(folder))).toEqual(['database']);
});

it('says so when there is no connection, or a sign-in page', async () => {
  server.interfere = (_, response) => response.destroy();
  await expect(download(scratchFolder())).rejects.toThrow(/cannot be reached.*offline/);
  server.interfere = (_, response) => response.end('<html>Sign in</html>');
  await expect(download(scratchFolder())).rejects.toThrow(/sign-in page/);
});

it('stops on Cancel while a file hangs', async () => {
  const controller = new AbortController();
  server.interfere = (name) => name === '9001.dat' && (controller.abort(new CancelledError()), true);
  await expect(download(scratchFolder(), controller.signal)).rejects.toThrow(CancelledError);
});
