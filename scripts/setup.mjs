// Makes a fresh clone ready: installs the locked dependencies if they are not there, then builds.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const { packages } = readJson('package-lock.json');
const wanted = Object.keys(packages[''].devDependencies);

const installed = wanted.every((name) => {
  const folder = `node_modules/${name}`;
  return (
    existsSync(`${folder}/package.json`) &&
    readJson(`${folder}/package.json`).version === packages[folder].version
  );
});

if (!installed) {
  console.error('Installing dependencies…');
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
await import('./build.mjs');
