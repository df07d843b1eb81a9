import { sum, variance } from 'd3-array';
import { chiSquaredP, twoSidedNormalP } from './distributions';
import { midranks } from './ranks';

export interface RankTest {
  statistic: number;
  p: number;
  /** True where p comes from the permutation distribution, not from its large-sample limit. */
  exact: boolean;
}

/** The smaller group's size times the total, up to which the rank-sum test is exact: 25 against 35. */
const EXACT_RANK_SUM_UP_TO = 1500;
/** Ways to deal the values into groups, up to which the Kruskal–Wallis test is exact: three groups of 5. */
const EXACT_DEALS_UP_TO = 800_000;

/** Wilcoxon's two-sided rank-sum test, allowing for ties. The statistic is Mann and Whitney's U of `a`. */
export function rankSumTest(a: readonly number[], b: readonly number[]): RankTest {
  const ranks = midranks([...a, ...b]);
  const statistic = sum(ranks.slice(0, a.length)) - (a.length * (a.length + 1)) / 2;
  const smaller = a.length <= b.length ? ranks.slice(0, a.length) : ranks.slice(a.length);
  if (smaller.length * ranks.length <= EXACT_RANK_SUM_UP_TO)
    return { statistic, p: exactRankSumP(ranks, smaller), exact: true };

  const spread = Math.sqrt((a.length * b.length * (variance(ranks) ?? 0)) / ranks.length);
  const excess = Math.abs(statistic - (a.length * b.length) / 2) - 0.5;
  return { statistic, p: excess > 0 ? twoSidedNormalP(excess / spread) : 1, exact: false };
}

/** Twice the smaller tail of the sum of as many ranks as `drawn`. Doubled midranks are whole numbers. */
function exactRankSumP(ranks: number[], drawn: number[]): number {
  const largest = 2 * drawn.length * ranks.length;
  // ways[k][s]: the subsets of k ranks whose doubled sum is s.
  const ways = Array.from({ length: drawn.length + 1 }, () => new Float64Array(largest + 1));
  ways[0][0] = 1;
  for (const rank of ranks) {
    for (let k = drawn.length; k > 0; k--) {
      const [from, to] = [ways[k - 1], ways[k]];
      for (let s = 2 * (k - 1) * ranks.length; s >= 0; s--) to[s + 2 * rank] += from[s];
    }
  }
  const [all, observed] = [ways[drawn.length], 2 * sum(drawn)];
  return Math.min(
    1,
    (2 * Math.min(sum(all.subarray(0, observed + 1)), sum(all.subarray(observed)))) / sum(all),
  );
}

/** The Kruskal–Wallis test, allowing for ties. No group may be empty. */
export function kruskalWallis(groups: readonly (readonly number[])[]): RankTest {
  const ranks = midranks(groups.flat()).map((rank, _, { length }) => rank - (length + 1) / 2);
  const spread = variance(ranks) ?? 0;
  if (spread === 0) return { statistic: 0, p: 1, exact: true };

  const sizes = groups.map(({ length }) => length);
  const statisticOf = (sums: number[]): number =>
    sums.reduce((total, rankSum, group) => total + rankSum ** 2 / sizes[group], 0) / spread;
  const rest = [...ranks];
  const statistic = statisticOf(sizes.map((size) => sum(rest.splice(0, size))));

  let deals = 1;
  let dealt = 0;
  for (const size of sizes) for (let i = 1; i <= size; i++) deals *= ++dealt / i;
  if (deals > EXACT_DEALS_UP_TO)
    return { statistic, p: chiSquaredP(statistic, groups.length - 1), exact: false };

  const [room, sums] = [[...sizes], sizes.map(() => 0)];
  const dealsAsExtreme = (next: number): number => {
    if (next === ranks.length) return statisticOf(sums) >= statistic - 1e-9 ? 1 : 0;
    let count = 0;
    for (let group = 0; group < sizes.length; group++) {
      if (room[group] === 0) continue;
      room[group]--;
      sums[group] += ranks[next];
      count += dealsAsExtreme(next + 1);
      sums[group] -= ranks[next];
      room[group]++;
    }
    return count;
  };
  return { statistic, p: dealsAsExtreme(0) / Math.round(deals), exact: true };
}
