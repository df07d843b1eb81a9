import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { distPath } from '#main/dist-path';
import { fixturePath } from '#test/support/fixtures';
import { scratchFolder } from '#test/support/scratch';
import { startServer } from '#test/ui/support/launch';

const ROOT = distPath('..');
/** Installing from git builds the project there, with all its tools. */
const INSTALL_LIMIT_MS = 10 * 60_000;

const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--loglevel=error'], { cwd, encoding: 'utf8' }).trim();

const SOURCES = {
  'npm pack': (folder) =>
    path.join(folder, npm(ROOT, 'pack', '--ignore-scripts', '--pack-destination', folder).split('\n').at(-1)),
  'a git URL': () =>
    `git+${pathToFileURL(ROOT).href}#${execSync('git rev-parse HEAD', { cwd: ROOT, encoding: 'utf8' }).trim()}`,
};

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  const folder = scratchFolder();
  const bin = path.join(folder, 'node_modules/.bin');
  const env = { ...process.env, PATH: bin + path.delimiter + process.env.PATH };
  const shell = (command) =>
    execSync(command, { cwd: folder, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

  it('installs outside the checkout', { timeout: INSTALL_LIMIT_MS }, () => {
    npm(folder, 'init', '--yes');
    npm(folder, 'install', SOURCES[source](folder), '--prefer-offline', '--no-audit', '--no-fund');
    expect(realpathSync(path.join(bin, 'partum')).startsWith(realpathSync(folder))).toBe(true);
    expect(shell(`partum features "${fixturePath('r-peaks-ms.txt')}"`)).toMatch(/^r-peaks-ms,distance,/m);
  });

  it('runs the commands of the README', () => {
    const commands = readFileSync(path.join(ROOT, 'README.md'), 'utf8').match(/^partum .*$/gm);
    expect(commands.map((command) => command.split(' ')[1])).toEqual(
      expect.arrayContaining(['analyze', 'evaluate', 'export']),
    );
    for (const command of commands) shell(command);
    for (const file of ['subjects.csv', 'windows.csv', 'annotations.csv', 'report.pdf']) {
      expect(existsSync(path.join(folder, 'results', file)), file).toBe(true);
    }
  });

  it('serves the window', async () => {
    const server = await startServer([path.join(folder, 'demo.partum')], {}, path.join(bin, 'partum'));
    try {
      const page = await (await fetch(server.url)).text();
      expect((await fetch(new URL(/src="([^"]+)"/.exec(page)[1], server.url))).status).toBe(200);
    } finally {
      await server.stop();
    }
  });
});
