import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { TaskPool } from '#main/jobs/pool';
import { CancelledError } from '#shared/errors';
import { scratchFolder } from '#test/support/scratch';

const script = path.join(scratchFolder(), 'worker.cjs');
writeFileSync(
  script,
  `const pool = require(${JSON.stringify(createRequire(import.meta.url).resolve('workerpool'))});
  pool.worker({ run(name, input) {
    if (name === 'crash') process.exit(3);
    if (name === 'spin') for (pool.workerEmit([0, 1]); ; );
    return input;
  } });`,
);
const pool = new TaskPool(1, { script });
afterAll(() => pool.close());

it('replaces a thread that crashed, with a message, and serves the next task', async () => {
  const [crashed, next] = [pool.run('crash', null), pool.run('echo', 7)];
  await expect(crashed).rejects.toThrow(/worker thread stopped unexpectedly/);
  expect(await next).toBe(7);
});

it('cancels a task that never yields', async () => {
  const cancel = new AbortController();
  await expect(
    pool.run('spin', null, { signal: cancel.signal, onProgress: () => cancel.abort() }),
  ).rejects.toThrow(CancelledError);
  expect(await pool.run('echo', 8)).toBe(8);
});

it('maps in order, starting only a few items ahead', async () => {
  let started = 0;
  const seen = [];
  for await (const value of pool.map(Array(20).keys(), (item) => (started++, pool.run('echo', item)))) {
    expect(started - seen.push(value)).toBeLessThan(3);
  }
  expect(seen).toEqual([...Array(20).keys()]);
});
