import { readFileSync } from 'node:fs';
import { mean, range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom, standardNormal } from '#shared/numeric/random';
import { adjustedAuc } from '#shared/statistics/adjusted-auc';
import { areaOf, aucInterval, aucOf } from '#shared/statistics/auc';
import { spearmanInterval } from '#shared/statistics/correlation';
import { stratifiedSplits } from '#shared/statistics/folds';
import { categoriesP, locationP } from '#shared/statistics/group-tests';
import { fitLogistic } from '#shared/statistics/logistic';
import { columnsOf } from './design';
import { lastSlope } from '#shared/statistics/regression';

const known = JSON.parse(readFileSync(new URL('../../fixtures/inference.json', import.meta.url), 'utf8'));
const split = (values) => ({
  cases: values.filter((_, i) => known.isCase[i]),
  controls: values.filter((_, i) => !known.isCase[i]),
});
const matched = (values) => ({ ...split(values), sets: split(known.sets) });
const ends = ({ value, low, high }) => [value, low, high];
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const binary = known.category.map((category) => Number(category > 0));
const withScore = known.covariates.map((row, i) => [...row, known.score[i]]);

describe('against SciPy, scikit-learn and statsmodels', () => {
  it('gives the AUC, its variance over matched sets, and the adjusted AUC', () => {
    expect(areaOf(split(known.score))).toBeCloseTo(known.auc, 12);
    expect(aucOf(matched(known.score)).variance).toBeCloseTo(known.aucVarianceOverSets, 12);
    expect(adjustedAuc(split(known.score), split(known.covariates)).value).toBeCloseTo(known.adjustedAuc, 12);
  });

  it('tests within matched sets', () => {
    // statsmodels differentiates its score numerically.
    expect(locationP(matched(known.score))).toBeCloseTo(known.vanElteren, 6);
    expect(categoriesP(matched(known.category))).toBeCloseTo(known.generalAssociation, 6);
    expect(categoriesP(matched(binary))).toBeCloseTo(known.mantelHaenszel, 10);
  });

  it('tests categories exactly, and by χ² where the tables are too many', () => {
    expect(categoriesP(split(binary))).toBeCloseTo(known.fisher, 10);
    const [cases, controls] = known.chiSquared.counts.map((counts) =>
      counts.flatMap((count, j) => range(count).map(() => j)),
    );
    expect(categoriesP({ cases, controls })).toBeCloseTo(known.chiSquared.p, 10);
  });

  it('gives a slope and a rank correlation with their intervals', () => {
    expect(ends(lastSlope(withScore, known.ph))).toEqual(near(known.slope));
    expect(
      ends(
        lastSlope(
          withScore.map((row) => [2 * row[0], 7, ...row]),
          known.ph,
        ),
      ),
    ).toEqual(near(known.slope));
    expect(
      lastSlope(
        withScore.map((row) => [...row, row[0] - row[2]]),
        known.ph,
      ),
    ).toBeNull();
    expect(ends(spearmanInterval(known.score, known.ph))).toEqual(near(known.spearman));
  });

  it('fits a Gaussian prior on the weights as a ridge of λ = 1/(n·σ²)', () => {
    const design = columnsOf(withScore);
    const weights = fitLogistic(design, known.isCase, {
      lambda: 1 / (withScore.length * 0.25 ** 2),
      alpha: 0,
    });
    expect([...weights]).toEqual(near(known.gaussianPrior, 3));
  });
});

it('agrees with dealing the labels in every way, for three categories', () => {
  const all = [0, 0, 0, 1, 2, 0, 1, 1, 1, 2, 2, 2, 1];
  const tableOf = (chosen) =>
    range(3).map((j) => all.filter((value, i) => chosen & (1 << i) && value === j).length);
  const deals = range(2 ** all.length)
    .map(tableOf)
    .filter((table) => sum(table) === 5)
    .map(String);
  const share = (table) => deals.filter((other) => other === table).length / deals.length;
  const observed = share(String(tableOf(0b11111)));
  const expected = sum([...new Set(deals)].map(share).filter((p) => p <= observed + 1e-12));
  expect(categoriesP({ cases: all.slice(0, 5), controls: all.slice(5) })).toBeCloseTo(expected, 12);
});

describe('the adjusted AUC', () => {
  it('covers 0.5 in 95% of studies whose score only follows a confounder', () => {
    const noise = standardNormal(seededRandom(3));
    const runs = range(400).map(() => {
      const [cases, controls] = [range(40).map(() => [2 + noise()]), range(80).map(() => [noise()])];
      const scores = { cases: cases.map(([z]) => z + noise()), controls: controls.map(([z]) => z + noise()) };
      return { plain: areaOf(scores), ...aucInterval(adjustedAuc(scores, { cases, controls })) };
    });
    expect(mean(runs, ({ plain }) => plain)).toBeGreaterThan(0.8);
    // Three standard errors of a share of 400 are 0.033.
    expect(Math.abs(mean(runs, ({ low, high }) => Number(low < 0.5 && high > 0.5)) - 0.95)).toBeLessThan(
      0.033,
    );
  });

  it('is one half for a score that the covariates determine', () => {
    const scores = split(known.covariates.map(([z, w]) => 0.1 - z / 3 + w / 7));
    expect(adjustedAuc(scores, split(known.covariates))).toEqual({ value: 0.5, variance: 0 });
  });
});

it('keeps each matched set in one fold, and spreads the cases', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 2, max: 7 }), (seed, folds) => {
      const splits = stratifiedSplits(known.isCase, folds, seededRandom(seed), known.sets);
      for (const { training, heldOut } of splits) {
        const held = new Set(heldOut.map((i) => known.sets[i]));
        expect(training.filter((i) => held.has(known.sets[i]))).toEqual([]);
        expect(Math.abs(held.size - 20 / folds)).toBeLessThan(1);
      }
      expect(sum(splits, ({ heldOut }) => heldOut.length)).toBe(known.sets.length);
    }),
    { seed: 15, numRuns: 20 },
  );
});
