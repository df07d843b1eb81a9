import { expect, test } from 'vitest';
import { stretchesFollowingMother } from '#shared/signal/maternal';
import { sampledRecording } from '#test/support/fixtures';

const mother = (t) => 85 + 12 * Math.sin(t / 20);
const series = (rateHz, at) => Float64Array.from({ length: 600 * rateHz }, (_, i) => at(i / rateHz));
const stretches = (fetusAt, motherAt = mother) =>
  stretchesFollowingMother({
    ...sampledRecording(series(4, fetusAt)),
    maternal: { rateHz: 1, values: series(1, motherAt) },
  });
const locked = (t) => (t >= 200 && t < 320 ? mother(t + 4) : 140);

test('a stretch on the mother’s rate is found to the second, though her channel trails', () => {
  expect(stretches(locked)).toEqual([{ start: 200, end: 320 }]);
});

test('it goes on through a short loss of the mother’s channel', () => {
  expect(stretches(locked, (t) => (t > 300 ? 0 : mother(t)))).toEqual([{ start: 200, end: 320 }]);
});

test('a deceleration that crosses her rate is not flagged', () => {
  expect(stretches((t) => Math.min(140, 60 + 2.5 * Math.abs(t - 300)))).toEqual([]);
});

test('two lost channels do not coincide, and without her channel nothing is flagged', () => {
  expect(
    stretches(
      () => 0,
      () => 0,
    ),
  ).toEqual([]);
  expect(stretchesFollowingMother(sampledRecording(series(4, locked)))).toEqual([]);
});
