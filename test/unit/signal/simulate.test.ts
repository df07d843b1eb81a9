import { mean } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '#shared/numeric/random';
import { measuredShare } from '#shared/signal/clean';
import { fbm, fgn, mrw } from '#shared/signal/processes';
import { durationOf } from '#shared/signal/recording';
import { simulateLabour } from '#shared/signal/simulate';
import { cleanSignalOf } from '#test/support/fixtures';

const steps = (walk, lag) => walk.subarray(lag).map((value, i) => value - walk[i]);
const moment = (values, order) => mean(values, (value) => value ** order);

describe('scaling processes', () => {
  test.each([0.2, 0.5, 0.7])('fGn with H = %d has unit variance and the known correlation', (hurst) => {
    const noise = fgn(30000, hurst, seededRandom(1));
    expect(moment(noise, 2)).toBeCloseTo(1, 1);
    expect(mean(noise.subarray(1), (value, i) => value * noise[i])).toBeCloseTo(2 ** (2 * hurst - 1) - 1, 1);
  });

  test('the variance of fBm grows as the lag to the power 2H', () => {
    const walk = fbm(30000, 0.3, seededRandom(2));
    expect(Math.log2(moment(steps(walk, 32), 2)) / 10).toBeCloseTo(0.3, 1);
  });

  test('the steps of a multifractal walk have the kurtosis 3·L^(4λ²)', () => {
    const noise = steps(mrw(60000, 0.5, 0.02, seededRandom(3), 64), 1);
    expect(moment(noise, 4) / moment(noise, 2) ** 2 / (3 * 64 ** 0.08)).toBeCloseTo(1, 1);
  });
});

describe('simulated labours', () => {
  test('a seed repeats its labour, and another seed does not', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => simulateLabour({ seed, minutes: 10 }));
    expect(again).toEqual(first);
    expect(other.recording).not.toEqual(first.recording);
  });

  test('length, loss, rounding and outcome are as asked', () => {
    const options = fc.record({
      seed: fc.integer(),
      minutes: fc.integer({ min: 1, max: 30 }),
      course: fc.constantFrom('healthy', 'stressed', 'acidotic'),
      loss: fc.constantFrom(0, 0.2, 0.95),
    });
    const holds = fc.property(options, (asked) => {
      const { recording, events, secondStageS, ph } = simulateLabour(asked);
      const { values } = recording.fetal;
      expect(durationOf(recording)).toBe(60 * asked.minutes);
      expect(mean(values, (bpm) => Number(bpm === 0))).toBeCloseTo(asked.loss, 2);
      expect(values.every((bpm) => Number.isInteger(4 * bpm))).toBe(true);
      expect(events.every(({ start, end }) => start >= 0 && end <= 60 * asked.minutes)).toBe(true);
      expect(secondStageS).toBeLessThan(60 * asked.minutes);
      expect(ph < 7.05).toBe(asked.course === 'acidotic');
    });
    fc.assert(holds, { seed: 1, numRuns: 12 });
  });

  test('beats carry the same rate as samples, and undetected beats are lost signal', () => {
    const [sampled, beats] = ['sampled', 'beats'].map((output) =>
      cleanSignalOf(simulateLabour({ seed: 4, minutes: 20, loss: 0.2, output }).recording),
    );
    expect(Math.abs(mean(beats.bpm) - mean(sampled.bpm))).toBeLessThan(1);
    expect(Math.abs(measuredShare(beats) - measuredShare(sampled))).toBeLessThan(0.03);
  });

  test('impossible options are refused with the allowed range', () => {
    expect(() => simulateLabour({ seed: 1, minutes: NaN })).toThrow(/1 to 2880/);
    expect(() => simulateLabour({ seed: 1, loss: 1 })).toThrow(/0 to 0.95/);
  });
});
