import { median, pairs, sum } from 'd3-array';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '#shared/numeric/random';
import { aucDifference, aucOf, testDifference } from '#shared/statistics/auc';
import { confusionAt, performanceOf } from '#shared/statistics/confusion';
import { pearson } from '#shared/statistics/correlation';
import { fitDiscriminant } from '#shared/statistics/discriminant';
import { stratifiedSplits } from '#shared/statistics/folds';
import { holm } from '#shared/statistics/holm';
import { fitLogistic } from '#shared/statistics/logistic';
import { medianOf, midranks, sortedCopy } from '#shared/statistics/ranks';
import { columnsOf } from './design';
import { kruskalWallis, rankSumTest } from '#shared/statistics/rank-tests';
import { bestPoint, pointAtFpr, rocCurve } from '#shared/statistics/roc';
import { boxOf } from '#shared/statistics/summary';

const tied = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 2, maxLength: 20 });
const scores = fc.record({ cases: tied, controls: tied });
const holds = (...args) => fc.assert(fc.property(...args), { seed: 6 });

it('gives the same area from the curve, from placements and from U', () => {
  holds(scores, ({ cases, controls }) => {
    const area = sum(
      pairs(rocCurve({ cases, controls })),
      ([a, b]) => ((b.fpr - a.fpr) * (a.tpr + b.tpr)) / 2,
    );
    expect(aucOf({ cases, controls }).value).toBeCloseTo(area, 12);
    expect(rankSumTest(cases, controls).statistic / cases.length / controls.length).toBeCloseTo(area, 12);
  });
});

it('reaches each point of the curve with that point’s threshold', () => {
  holds(scores, (sample) => {
    for (const point of rocCurve(sample)) expect(point).toMatchObject(confusionAt(sample, point.threshold));
  });
});

it('picks operating points', () => {
  const curve = rocCurve({ cases: [9, 8, 6, 2], controls: [7, 5, 4, 3, 1] });
  expect(bestPoint(curve, 'full-sensitivity')).toMatchObject({ threshold: 1.5, fp: 4 });
  expect(bestPoint(curve, 'youden')).toMatchObject({ threshold: 5.5 });
  expect(bestPoint(curve, 'mcc')).toMatchObject({ threshold: 7.5 });
  expect([0.19, 0.2].map((fpr) => pointAtFpr(curve, fpr).tpr)).toEqual([0.5, 0.75]);
});

it('reproduces Table II of Chudáček et al.', () => {
  const row = (confusion) => {
    const { sensitivity, specificity, ppv, f, mcc } = performanceOf(confusion);
    return [sensitivity.value, specificity.value, ppv.value, f, mcc]
      .map((value) => value.toFixed(2))
      .join(' ');
  };
  expect(row({ tp: 14, fn: 1, fp: 1, tn: 29 })).toBe('0.93 0.97 0.93 0.93 0.90');
  expect(row({ tp: 15, fn: 0, fp: 15, tn: 15 })).toBe('1.00 0.50 0.50 0.67 0.50');
});

it('adjusts p-values by Holm’s steps, skipping tests that were not made', () => {
  expect(holm([0.01, 0.04, null, 0.03, 0.005])).toEqual([0.03, 0.06, null, 0.06, 0.02]);
  expect(holm([0.6, 0.7])).toEqual([1, 1]);
});

it('gives no number where there is none', () => {
  const same = Array(60).fill(1);
  expect([rankSumTest(same, same).p, kruskalWallis([same, same]).p]).toEqual([1, 1]);
  expect(pearson([1, 1, 1], [1, 2, 3])).toBeNull();
  expect(performanceOf({ tp: 0, fn: 3, fp: 0, tn: 3 })).toMatchObject({ ppv: null, mcc: null });
  expect(
    testDifference(aucDifference({ cases: [2, 3], controls: [0, 1] }, { cases: [0, 0], controls: [0, 0] })).p,
  ).toBeNull();
});

it('ends a whisker at the last value inside the fence', () => {
  expect(boxOf([1, 2, 3, 4, 100])).toEqual({ lowWhisker: 1, q1: 2, median: 3, q3: 4, highWhisker: 4 });
});

it('holds each subject out once and spreads the cases evenly', () => {
  holds(fc.array(fc.boolean(), { minLength: 5, maxLength: 60 }), fc.nat(), (isCase, seed) => {
    const splits = stratifiedSplits(isCase, 5, seededRandom(seed));
    const all = isCase.map((_, index) => index);
    expect(splits.flatMap(({ heldOut }) => heldOut).sort((a, b) => a - b)).toEqual(all);
    for (const { training, heldOut } of splits)
      expect(training).toEqual(all.filter((i) => !heldOut.includes(i)));
    const cases = splits.map(({ heldOut }) => heldOut.filter((index) => isCase[index]).length);
    expect(Math.max(...cases) - Math.min(...cases)).toBeLessThanOrEqual(1);
  });
});

it('turns Fisher’s discriminant against the within-group correlation', () => {
  // The pooled covariance is [[10, 6], [6, 10]] / 3 and the means differ by (4, 0), so w ∝ (10, −6).
  const controls = [
    [2, 2],
    [-2, -2],
    [1, -1],
    [-1, 1],
  ];
  const { weights, offset } = fitDiscriminant(
    controls.map(([x, y]) => [x + 4, y]),
    controls,
  );
  expect(weights[1] / weights[0]).toBeCloseTo(-0.6, 12);
  expect(2 * weights[0] + offset).toBeCloseTo(0, 12);
  expect(
    fitDiscriminant(
      [
        [1, 1],
        [2, 2],
      ],
      [
        [3, 3],
        [4, 4],
      ],
    ),
  ).toBeNull();
});

it('keeps logistic weights finite on separable groups, from a bad start too', () => {
  const design = columnsOf([-2, -1, 1, 2].map((x) => [x, 0]));
  const fit = (start) => fitLogistic(design, [false, false, true, true], { lambda: 0.01, alpha: 0.5 }, start);
  const [cold, warm] = [fit(), fit(Float64Array.of(5, -9, 1))];
  expect(cold[1]).toBeGreaterThan(1);
  expect([...warm]).toEqual([...cold].map((weight) => expect.closeTo(weight, 2)));
});

it('ranks values, tied or not, as a count of all pairs does', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -8, max: 8 }), { maxLength: 70, size: 'max' }), (values) => {
      const countOf = (holds) => values.filter(holds).length;
      expect(midranks(values)).toEqual(
        values.map((own) => countOf((other) => other < own) + (countOf((other) => other === own) + 1) / 2),
      );
      expect(medianOf(values)).toBe(median(values));
    }),
    { seed: 7 },
  );
});

it('sorts as a typed array does, with ties, outliers and NaN', () => {
  const many = (value) => fc.array(value, { maxLength: 300, size: 'max' });
  const usual = fc.integer({ min: -200, max: 200 }).map((tenths) => tenths / 10);
  const mostly = (odd) => fc.oneof({ arbitrary: usual, weight: 100 }, { arbitrary: odd, weight: 1 });
  const odd = [fc.double(), fc.constantFrom(-0, NaN, Infinity), fc.constant(1e6)];
  holds(fc.oneof(many(usual), many(fc.double()), ...odd.map(mostly).map(many)), (values) => {
    expect([...sortedCopy(values)]).toEqual([...Float64Array.from(values).sort()]);
  });
});
