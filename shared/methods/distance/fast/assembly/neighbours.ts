// The distance to the k-th neighbour, for a quartet: four consecutive points of a list that is sorted by x.

import { at } from './arrays';

/** Leaves room in an i32 for the distance between the sentinels at −RANGE and 2·RANGE. */
export const RANGE: i32 = 1 << 29;

/** On a sorted line, a point and its k nearest neighbours are a run: the tightest of k + 1 possible ones. */
export function marginalRadius(point: usize, k: i32): v128 {
  const x = v128.load(point);
  let radius = i32x4.splat(RANGE);
  for (let right = 0; right <= k; right++) radius = low(radius, reachOfRun(at(point, right - k), k, x));
  return radius;
}

function reachOfRun(first: usize, k: i32, x: v128): v128 {
  return high(i32x4.sub(v128.load(at(first, k)), x), i32x4.sub(x, v128.load(first)));
}

function low(a: v128, b: v128): v128 {
  return i32x4.min_s(a, b);
}

function high(a: v128, b: v128): v128 {
  return i32x4.max_s(a, b);
}

/** The maximum norm. `side` is 1 for a point with a larger x, and −1 for one with a smaller. */
function distanceTo(other: usize, toY: usize, x: v128, y: v128, side: i32): v128 {
  const alongX = side > 0 ? i32x4.sub(v128.load(other), x) : i32x4.sub(x, v128.load(other));
  return high(alongX, i32x4.abs(i32x4.sub(v128.load(other + toY), y)));
}

export function forgetNearest(nearest: usize, k: i32): void {
  for (let rank = 0; rank < k; rank++) v128.store(at(nearest, 4 * rank), i32x4.splat(RANGE));
}

/**
 * Ranks `count` more points among a quartet's k `nearest`, which rise. They begin `shift` places away, and all lie on
 * one `side`.
 */
export function rankPoints(
  point: usize,
  toY: usize,
  shift: i32,
  count: i32,
  side: i32,
  nearest: usize,
  k: i32,
): void {
  const x = v128.load(point);
  const y = v128.load(point + toY);
  const first = at(point, shift);
  if (k === 5) inline.always(rankAmongFive(first, toY, x, y, count, side, nearest));
  else rankOneByOne(first, toY, x, y, count, side, nearest, k);
}

function rankOneByOne(
  first: usize,
  toY: usize,
  x: v128,
  y: v128,
  count: i32,
  side: i32,
  nearest: usize,
  k: i32,
): void {
  for (let other = first; other < at(first, count); other += 4) {
    let distance = distanceTo(other, toY, x, y, side);
    for (let slot = nearest; slot < at(nearest, 4 * k); slot += 16) {
      const old = v128.load(slot);
      v128.store(slot, low(old, distance));
      distance = high(old, distance);
    }
  }
}

/** For the paper's k = 5 the nearest stay in registers, and four points at a time are merged into them. */
function rankAmongFive(
  first: usize,
  toY: usize,
  x: v128,
  y: v128,
  count: i32,
  side: i32,
  nearest: usize,
): void {
  let n1 = v128.load(nearest);
  let n2 = v128.load(nearest, 16);
  let n3 = v128.load(nearest, 32);
  let n4 = v128.load(nearest, 48);
  let n5 = v128.load(nearest, 64);
  let other = first;
  do {
    const a = inline.always(distanceTo(other, toY, x, y, side));
    const b = inline.always(distanceTo(other + 4, toY, x, y, side));
    const c = inline.always(distanceTo(other + 8, toY, x, y, side));
    const d = inline.always(distanceTo(other + 12, toY, x, y, side));
    const middle1 = high(low(a, b), low(c, d));
    const middle2 = low(high(a, b), high(c, d));
    // Paired with the candidates in falling order, the lesser of each pair are the five nearest.
    n2 = low(n2, high(high(a, b), high(c, d)));
    n3 = low(n3, high(middle1, middle2));
    n4 = low(n4, low(middle1, middle2));
    n5 = low(n5, low(low(a, b), low(c, d)));
    // They rise and then fall, so Batcher's bitonic merge sorts them.
    const last = high(n1, n5);
    n1 = low(n1, n5);
    const lower1 = low(n2, n4);
    const upper1 = high(n2, n4);
    const lower2 = low(n3, last);
    const upper2 = high(n3, last);
    n2 = low(lower1, lower2);
    n3 = high(lower1, lower2);
    n4 = low(upper1, upper2);
    n5 = high(upper1, upper2);
    other += 16;
  } while (other < at(first, count));
  v128.store(nearest, n1);
  v128.store(nearest, n2, 16);
  v128.store(nearest, n3, 32);
  v128.store(nearest, n4, 48);
  v128.store(nearest, n5, 64);
}
