import { expect, it } from 'vitest';
import { killAtSeededPoints, PHASES } from '#test/support/crash/kill-points';

it('holds every saved edit when its process is killed', async () => {
  expect(await killAtSeededPoints(2, 2)).toMatchObject(
    PHASES.map((phase) => ({ phase, kills: 2, faults: [] })),
  );
});
