import { spawnSync } from 'node:child_process';
import { distPath } from '#main/dist-path';

/** Runs the built command line and gives its exit `status`, `stdout` and `stderr`. */
export function partum(...args) {
  return spawnSync(process.execPath, [distPath('cli.cjs'), ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
}
