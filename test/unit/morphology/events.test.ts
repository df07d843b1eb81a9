import { describe, expect, test } from 'vitest';
import { countEvents, pairEvents, pooledF } from '#shared/labels/event-agreement';
import { simulateLabour } from '#shared/signal/simulate';
import { contractions, drawn, ofKind, resultOf, ripple, trapezium } from './traces';

const baselineAt = ({ baseline }, timeS) => baseline.bpm[timeS / baseline.stepS];
const near = (value, within) => expect.toSatisfy((actual) => Math.abs(actual - value) <= within);

describe('baseline', () => {
  test('stays at the flat level when decelerations fill half of the time', () => {
    const result = resultOf(drawn(40, (t) => 145 + ripple(t) - 50 * trapezium(t % 180, 60, 30, 30, 30)));
    expect(result.baseline.bpm).toEqual(result.baseline.bpm.map(() => near(145, 2.5)));
  });

  test('stays at the foot of frequent accelerations', () => {
    const result = resultOf(drawn(40, (t) => 125 + ripple(t) + 25 * trapezium(t % 150, 60, 15, 25, 20)));
    expect(result.baseline.bpm).toEqual(result.baseline.bpm.map(() => near(125, 2.5)));
    expect(ofKind(result, 'acceleration')).toHaveLength(16);
  });

  test('a fall of 7 minutes is a deceleration, and one of 15 a new baseline', () => {
    const fall = (minutes) =>
      resultOf(drawn(60, (t) => 140 + ripple(t) - 50 * trapezium(t, 1200, 20, 60 * minutes, 20)));
    expect(baselineAt(fall(7), 1410)).toBeGreaterThan(130);
    expect(fall(7).events).toMatchObject([{ type: 'prolonged', start: near(1200, 10), end: near(1660, 10) }]);
    expect(baselineAt(fall(15), 1650)).toEqual(near(90, 3));
    expect(fall(15).events.filter(({ start, end }) => end - start > 180)).toEqual([]);
  });

  test('is unknown inside a long gap, which is no event', () => {
    const result = resultOf(drawn(50, (t) => (t > 1200 && t < 1800 ? 0 : 140 + ripple(t))));
    expect(baselineAt(result, 1500)).toBeNull();
    expect(result.events).toEqual([]);
  });
});

describe('accelerations and decelerations', () => {
  const dip = (depth, fall, hold) =>
    drawn(10, (t) => 140 + ripple(t, 6) - depth * trapezium(t, 300, fall, hold, fall));

  test('a recording shorter than a window still gets its events, with their measures', () => {
    const result = resultOf(dip(40, 15, 30));
    expect(result.empty).toMatch(/shorter than one window/);
    // The area of the trapezium is 40 bpm × 45 s.
    expect(result.events).toMatchObject([
      {
        kind: 'deceleration',
        start: near(300, 4),
        end: near(360, 4),
        amplitude: near(42, 2),
        area: near(30, 1.5),
        deep: false,
      },
    ]);
  });

  test.each([
    [20, 8, 15],
    [30, 15, 0],
    [18, 40, 10],
    [-20, 8, 10],
    [-25, 15, 0],
    [-18, 20, 120],
  ])('a textbook event of %d bpm down, with flanks of %d s and held %d s, is found', (depth, fall, hold) => {
    expect(resultOf(dip(depth, fall, hold)).events).toMatchObject([
      { kind: depth > 0 ? 'deceleration' : 'acceleration' },
    ]);
  });

  test.each([
    [11, 20, 60],
    [-11, 20, 60],
    [30, 3, 4],
    [-30, 3, 4],
  ])(
    'one of %d bpm down, with flanks of %d s and held %d s, is too small or too short',
    (depth, fall, hold) => {
      expect(resultOf(dip(depth, fall, hold), { certainty: 0 }).events).toEqual([]);
    },
  );

  test('the least amplitude and duration are the user’s', () => {
    expect(resultOf(dip(11, 20, 60), { amplitude: 8 }).events).toHaveLength(1);
    expect(resultOf(dip(40, 15, 30), { duration: 90 }).events).toEqual([]);
  });

  test('an excluded stretch has no event', () => {
    expect(resultOf(dip(40, 15, 30), {}, { exclusions: [{ start: 295, end: 365 }] }).events).toEqual([]);
  });

  test('times count from the start of the recording, lost signal included', () => {
    const recording = dip(40, 15, 30);
    recording.fetal.values.fill(0, 0, 401);
    expect(resultOf(recording).events).toMatchObject([{ start: near(300, 4) }]);
  });
});

describe('types and lags', () => {
  test.each([
    ['early', 22, [60, 40, 0, 40], 0],
    ['variable', 50, [90, 15, 0, 20], 5],
    ['late', 30, [92, 42, 0, 42], 34],
  ])('%s', (type, depth, shape, lagS) => {
    const result = resultOf(
      drawn(30, (t) => 140 + ripple(t, 6) - depth * trapezium(t % 180, ...shape), contractions),
    );
    expect(ofKind(result, 'deceleration')).toMatchObject(Array(10).fill({ type, lagS: near(lagS, 5) }));
    expect(ofKind(result, 'contraction').map(({ peakS }) => peakS % 180)).toEqual(
      Array(10).fill(near(100, 1)),
    );
  });

  test('without a uterine channel there is no lag, and a note says so', () => {
    const result = resultOf(drawn(10, (t) => 140 + ripple(t) - 30 * trapezium(t, 200, 50, 0, 50)));
    expect(result.events).toMatchObject([{ type: 'late', lagS: null }]);
    expect(result.notes[0]).toMatch(/No contractions/);
  });

  test('a step of the resting tone is no contraction', () => {
    expect(
      resultOf(
        drawn(
          20,
          () => 140,
          (t) => (t > 600 ? 60 : 10),
        ),
      ).events,
    ).toEqual([]);
  });
});

test.each(['sampled', 'beats'])('the events planted in simulated labours are found (%s)', (output) => {
  const labours = ['healthy', 'stressed', 'acidotic'].map((course, seed) =>
    simulateLabour({ seed, course, output }),
  );
  const results = labours.map(({ recording }) => resultOf(recording));
  for (const kind of ['contraction', 'acceleration', 'deceleration']) {
    const counts = labours.map((labour, i) => countEvents(ofKind(labour, kind), ofKind(results[i], kind)));
    expect(pooledF(counts), kind).toBeGreaterThan(0.9);
  }
  const sameType = labours.flatMap((labour, i) => {
    const [planted, found] = [labour, results[i]].map((source) => ofKind(source, 'deceleration'));
    return pairEvents(planted, found).map(([a, b]) => planted[a].type === found[b].type);
  });
  expect(sameType.filter(Boolean).length / sameType.length).toBeGreaterThan(0.9);
  expect(results.map(({ figo }) => figo.class)).toEqual(['normal', 'suspicious', 'pathological']);
});
