import fc from 'fast-check';
import { expect, it } from 'vitest';
import { momentAt } from '#shared/methods/replay';
import { simulateLabour } from '#shared/signal/simulate';

const { recording } = simulateLabour({ seed: 5, minutes: 40, course: 'acidotic' });
const context = {
  bloodSamples: [],
  phases: [],
  distanceScale: { sd: { m: 1, sigma: 1, R: 1, h: 1 }, frozen: true, recordings: 9 },
};

it('a replayed moment does not depend on any later sample, nor on a later second stage', () => {
  const property = fc.property(fc.integer({ min: 1300, max: 2200 }), (timeS) => {
    const spoil = (channel) => ({
      ...channel,
      values: channel.values.map((value, i) => (i / 4 > timeS ? 77 : value)),
    });
    const spoilt = { fetal: spoil(recording.fetal), uterine: spoil(recording.uterine) };
    const moment = momentAt({ recording, exclusions: [], secondStageS: null }, {}, context, timeS);
    expect(
      momentAt({ recording: spoilt, exclusions: [], secondStageS: timeS + 1 }, {}, context, timeS),
    ).toEqual(moment);
    expect(moment.methods.filter(({ latest }) => latest?.features)).toHaveLength(5);
  });
  fc.assert(property, { seed: 3, numRuns: 4 });
});

it('gives no verdict on the distance before the chosen reference window has passed', () => {
  const { methods } = momentAt(
    { recording, exclusions: [], secondStageS: null },
    {},
    { ...context, referenceS: 1900 },
    1850,
  );
  expect(methods.find(({ id }) => id === 'distance').verdict.state).toBe('unknown');
});
