import { describe, expect, it } from 'vitest';
import { aucDifference, aucInterval, aucOf, testDifference } from '#shared/statistics/auc';
import { wilson } from '#shared/statistics/confusion';
import { pearson, spearman } from '#shared/statistics/correlation';
import { fitLogistic } from '#shared/statistics/logistic';
import { columnsOf } from './design';
import { kruskalWallis, rankSumTest } from '#shared/statistics/rank-tests';
import { meanInterval } from '#shared/statistics/summary';
import scipy from '../../fixtures/statistics.json';

const near = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));

describe('agreement with SciPy', () => {
  it.each(scipy.rankSum)('rank-sum test %#', ({ a, b, statistic, p, exact }) => {
    expect(rankSumTest(a, b)).toEqual({ statistic, p: expect.closeTo(p, 10), exact });
    expect(rankSumTest(b, a).p).toBeCloseTo(p, 10);
  });

  it.each(scipy.kruskal)('Kruskal–Wallis test %#, however small p is', ({ groups, statistic, p, exact }) => {
    const result = kruskalWallis(groups);
    expect([result.statistic, result.p / p]).toEqual(near([statistic, 1], 8));
    expect(result.exact).toBe(exact);
  });

  it.each(scipy.wilson)('Wilson interval of %d in %d', (successes, trials, low, high) => {
    expect(Object.values(wilson(successes, trials))).toEqual(near([successes / trials, low, high]));
  });

  it('correlations, leaving out incomplete pairs', () => {
    const { x, y, ...expected } = scipy.correlation;
    expect(pearson([...x, null, 3], [...y, 1, NaN])).toBeCloseTo(expected.pearson, 12);
    expect(spearman([null, ...x], [9, ...y])).toBeCloseTo(expected.spearman, 12);
  });

  it('interval of a mean', () => {
    const { low, high } = meanInterval(scipy.meanInterval.values);
    expect([low, high]).toEqual(near(scipy.meanInterval.interval, 8));
  });

  it('DeLong interval and paired test', () => {
    const { scores, auc, interval, p } = scipy.delong;
    const { value, low, high } = aucInterval(aucOf(scores[0]));
    expect([value, low, high]).toEqual(near([auc[0], ...interval]));
    const compared = testDifference(aucDifference(scores[0], scores[1]));
    expect([compared.difference.value, compared.p]).toEqual(near([auc[0] - auc[1], p]));
  });

  it.each(scipy.logistic.fits)('logistic regression with α = $alpha', ({ weights, ...penalty }) => {
    const design = columnsOf(scipy.logistic.x);
    expect([...fitLogistic(design, scipy.logistic.y, penalty)]).toEqual(near(weights, 3));
  });
});
