import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { distPath } from '#main/dist-path';

const BROWSERS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'msedge',
];

function onPath(names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const files = names
    .flatMap((name) => [name, `${name}.exe`])
    .flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return files.find((file) => existsSync(file));
}

/** A binary that is already here; the tests never fetch one. */
function findElectron() {
  const installed = distPath('../node_modules/electron');
  const pathFile = path.join(installed, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const binary = path.join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? path.join(installed, 'dist'), name);
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || onPath(['Xvfb']);
  return hasDisplay && existsSync(binary) ? binary : undefined;
}

export const RUNTIMES = { electron: findElectron(), browser: onPath(BROWSERS) };

/** Where the tests of single features run. PARTUM_TEST_HOST picks the other. */
export const DEFAULT_HOST =
  process.env.PARTUM_TEST_HOST ?? (RUNTIMES.browser || !RUNTIMES.electron ? 'browser' : 'electron');

/** The user's display, or else a virtual one of its own. */
export async function display() {
  if (process.platform !== 'linux' || process.env.DISPLAY) return { env: {}, stop: () => {} };
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(server.stdout, 'data');
  return { env: { DISPLAY: `:${String(number).trim()}` }, stop: () => server.kill() };
}
