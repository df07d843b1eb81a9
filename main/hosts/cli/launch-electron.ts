import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { distPath } from '#main/dist-path';
import { messageOf } from '#shared/errors';

const FETCH_LIMIT_MS = 10 * 60_000;
/** An Electron that fails within this time never showed a window. */
const START_LIMIT_MS = 10_000;

/** The `electron` package fetches its binary when first asked for the path; a child keeps its errors quiet. */
function findElectron(): string | { reason: string } {
  const { stdout, stderr } = spawnSync(process.execPath, ['-p', "require('electron')"], {
    cwd: distPath(),
    encoding: 'utf8',
    timeout: FETCH_LIMIT_MS,
  });
  const binary = stdout.trim().split('\n').at(-1);
  if (binary && existsSync(binary)) return binary;
  const absent = stderr.includes("Cannot find module 'electron'");
  return { reason: absent ? 'Electron is not installed' : "Electron's binary could not be fetched" };
}

/** Resolves when the window has been closed, or at once with the reason why there is none. */
export async function launchElectron(study?: string): Promise<{ reason: string } | undefined> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return { reason: 'There is no display' };
  }
  const binary = findElectron();
  if (typeof binary !== 'string') return binary;

  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, PARTUM_OPEN: study && path.resolve(study) };
  const startedAt = performance.now();
  const child = spawn(binary, [distPath('..'), ...flags], { env, stdio: ['ignore', 'inherit', 'pipe'] });
  let lastLine = '';
  child.stderr.on('data', (chunk: Buffer) => (lastLine = chunk.toString().trim().split('\n').at(-1) ?? ''));
  try {
    const [code] = (await once(child, 'close')) as [number | null];
    if (code === 0) return undefined;
    const verb = performance.now() - startedAt < START_LIMIT_MS ? 'did not start' : 'stopped';
    return { reason: `Electron ${verb} (${lastLine || `exit code ${code}`})` };
  } catch (error) {
    return { reason: `Electron did not start (${messageOf(error)})` };
  }
}
