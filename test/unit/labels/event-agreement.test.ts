import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countEvents, pairEvents, pooledF } from '#shared/labels/event-agreement';

const spans = (...bounds) => bounds.map(([start, end]) => ({ start, end }));

test('an overlap counts only above 5 s', () => {
  expect(pairEvents(spans([0, 20]), spans([15, 40]))).toEqual([]);
  expect(pairEvents(spans([0, 20]), spans([14.75, 40]))).toEqual([[0, 0]]);
});

test('the largest overlap wins, even where another pairing would give more pairs', () => {
  expect(pairEvents(spans([0, 50], [60, 100]), spans([0, 10], [20, 70]))).toEqual([[0, 1]]);
});

test('F pools the counts of the recordings, and is missing without events', () => {
  const agreed = countEvents(spans([0, 30]), spans([0, 30]));
  const missed = countEvents(spans([0, 30], [40, 70], [80, 110]), []);
  expect(pooledF([agreed, missed])).toBe(2 / 5);
  expect(pooledF([countEvents([], [])])).toBeNull();
});

test('the sweep finds as many pairs as a search of all combinations', () => {
  // The irrational offsets keep overlaps from being equal.
  const events = (offset) =>
    fc
      .array(fc.tuple(fc.nat(30), fc.nat(9)), { maxLength: 12 })
      .map((list) =>
        list.map(([gap, length], i) => ({
          start: 60 * i + gap + offset * Math.sqrt(i + 2),
          end: 60 * i + 35 + 2 * length + offset * Math.cbrt(i + 2),
        })),
      )
      .map((list) => list.map(({ start, end }) => ({ start: start * offset, end: end * offset })));
  const overlap = (x, y) => Math.min(x.end, y.end) - Math.max(x.start, y.start);
  fc.assert(
    fc.property(events(1), events(Math.SQRT2), (a, b) => {
      let left = a.flatMap((x) => b.map((y) => [x, y])).filter(([x, y]) => overlap(x, y) > 5);
      let pairs = 0;
      for (; left.length > 0; pairs++) {
        const best = left.reduce((p, q) => (overlap(...q) > overlap(...p) ? q : p));
        left = left.filter(([x, y]) => x !== best[0] && y !== best[1]);
      }
      expect(pairEvents(a, b)).toHaveLength(pairs);
      expect(pairEvents(b, a)).toHaveLength(pairs);
    }),
    { seed: 1 },
  );
});
