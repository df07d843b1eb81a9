import { killAtSeededPoints, PHASES } from '#test/support/crash/kill-points';

const POINTS = { full: 200, quick: 50 };

export default async function ({ quick, check }) {
  const perPhase = POINTS[quick ? 'quick' : 'full'] / PHASES.length;
  for (const { phase, steps, kills, faults } of await killAtSeededPoints(perPhase, 1)) {
    const detail = [`${kills} kills over ${steps} steps on the disk`, ...faults].join('\n');
    check(`killed during ${phase}, the study is whole`, kills === perPhase && faults.length === 0, detail);
  }
}
