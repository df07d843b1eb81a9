import { expect, test } from 'vitest';
import { contractions, drawn, resultOf, ripple, trapezium } from './traces';

const late = (t) => 30 * trapezium(t % 180, 92, 42, 0, 42);
const variable = (t) => 50 * trapezium(t % 180, 90, 15, 5, 20);
const fall = (t, minutes) => 50 * trapezium(t, 1200, 20, 60 * minutes - 40, 20);

// prettier-ignore
test.each([
  ['a steady trace', 60, (t) => 140 + ripple(t), 'normal', /^Baseline within 110–160/],
  ['a deceleration with every third contraction', 60, (t) => 140 + ripple(t) - (t % 540 < 180 ? variable(t) : 0), 'normal', /^Baseline within/],
  ['tachycardia', 60, (t) => 170 + ripple(t), 'suspicious', /^Baseline above 160 bpm for 60 min/],
  ['a baseline of 105', 60, (t) => 105 + ripple(t), 'suspicious', /^Baseline below 110/],
  ['a baseline of 95', 60, (t) => 95 + ripple(t), 'pathological', /^Baseline below 100/],
  ['a final bradycardia of 12 minutes', 60, (t) => 140 + ripple(t) - 60 * trapezium(t, 2860, 20, 900, 20), 'pathological', /^Baseline below 100/],
  ['reduced variability for 40 minutes', 40, (t) => 140 + ripple(t, 3), 'suspicious', /^Median variability .* under 5/],
  ['reduced variability for 60 minutes', 60, (t) => 140 + ripple(t, 3), 'pathological', /^Variability under 5 bpm for/],
  ['increased variability for 20 minutes', 20, (t) => 140 + ripple(t, 34), 'suspicious', /^Median variability .* over 25/],
  ['increased variability for 40 minutes', 40, (t) => 140 + ripple(t, 34), 'pathological', /^Variability over 25/],
  ['a sinusoid for 40 minutes', 40, (t) => 140 + 6 * Math.sin((2 * Math.PI * t) / 15), 'pathological', /^Sinusoidal pattern/],
  ['a sinusoid for 20 minutes', 60, (t) => 140 + (t < 1200 ? 6 * Math.sin((2 * Math.PI * t) / 15) : ripple(t)), 'normal', /^Baseline within/],
  ['repetitive variable decelerations', 60, (t) => 140 + ripple(t) - variable(t), 'suspicious', /^Repetitive decelerations/],
  ['late decelerations for 27 minutes', 27, (t) => 140 + ripple(t) - late(t), 'suspicious', /^Repetitive decelerations/],
  ['the same with reduced variability', 27, (t) => 140 + ripple(t, 2) - late(t), 'pathological', /^Repetitive late .* with reduced variability/],
  ['late decelerations for 45 minutes', 45, (t) => 140 + ripple(t) - late(t), 'pathological', /^Repetitive late or prolonged decelerations for/],
  ['one deceleration of 4.5 minutes', 60, (t) => 140 + ripple(t) - fall(t, 4.5), 'normal', /^Baseline within/],
  ['the same, flat at its floor', 60, (t) => 140 + ripple(t, fall(t, 4.5) ? 2 : 10) - fall(t, 4.5), 'pathological', /within a deceleration/],
  ['one deceleration of 6 minutes', 60, (t) => 140 + ripple(t) - fall(t, 6), 'pathological', /^One prolonged deceleration for [\d.]+ min, from 20:0/],
  ['5 minutes of trace', 5, (t) => 140 + ripple(t), null, /needs 10 min/],
])('%s', (_name, minutes, bpmAt, expected, criterion) => {
  const { figo } = resultOf(drawn(minutes, bpmAt, contractions));
  expect(figo.criteria[0]).toMatch(criterion);
  expect(figo.class).toBe(expected);
});

test('only the chosen span at the end is judged', () => {
  const recording = drawn(60, (t) => 140 + ripple(t) - fall(t, 6));
  expect(resultOf(recording, { classMinutes: 30 }).figo.class).toBe('normal');
});

test('decelerations are repetitive without a uterine channel too', () => {
  expect(resultOf(drawn(40, (t) => 140 + ripple(t) - variable(t))).figo.class).toBe('suspicious');
});

test('tachysystole is reported and leaves the class alone', () => {
  const every = (periodS) =>
    resultOf(
      drawn(
        40,
        (t) => 140 + ripple(t),
        (t) => 10 + 50 * trapezium(t % periodS, 10, 30, 0, 30),
      ),
    ).figo;
  expect(every(95)).toEqual({
    class: 'normal',
    criteria: expect.arrayContaining([expect.stringMatching(/^Tachysystole/)]),
  });
  expect(every(125).criteria.join()).not.toMatch(/Tachysystole/);
});
