// The inner step of the shortest-path search: adding one template to rows of least errors.
// A row holds one f64 a level, and is padded with ∞ to an even length of at least one more.

/** 2^52. Adding it to a small number leaves that number, rounded, in the low 32 bits. */
const TWO_TO_52: f64 = 4503599627370496;
/** Bytes of a row that one line is tried on at once: three SIMD pairs of levels. */
const BATCH_BYTES: usize = 48;

let levels: i32;
let rowBytes: usize;
// The terms of the cost that depend on the start level p alone, and on the end level q alone.
let startCosts: usize;
let endCosts: usize;
/** 0, 1, 2… */
let ramp: usize;
/** The line of each p at q = 0, and the first q at which it is no worse than that of p + 1. */
let heights: usize;
let crossings: usize;

/** Lays out the scratch rows for `stride` values a row; returns where the table may begin. */
export function layOutMemory(levelCount: i32, stride: i32): usize {
  levels = levelCount;
  rowBytes = <usize>(stride << 3);
  const scratchBytes = rowBytes + BATCH_BYTES;
  startCosts = (__heap_base + 15) & ~15;
  endCosts = startCosts + scratchBytes;
  ramp = endCosts + scratchBytes;
  heights = ramp + scratchBytes;
  crossings = heights + scratchBytes;
  return crossings + scratchBytes;
}

/** No path has reached these rows yet. */
export function clearRows(first: usize, rows: i32): void {
  for (let at = first, end = first + rows * rowBytes; at < end; at += 16)
    v128.store(at, f64x2.splat(Infinity));
}

/** The cost of the coming templates: constant + p·(pp·p + p1) + q·(qq·q + q1), and the term in p·q. */
export function setCosts(constant: f64, pp: f64, p1: f64, qq: f64, q1: f64): void {
  for (let at: usize = 0, level = 0; at < rowBytes + BATCH_BYTES; at += 8, level++) {
    const v = <f64>level;
    store<f64>(ramp + at, v);
    store<f64>(startCosts + at, level < levels ? v * (pp * v + p1) : Infinity);
    store<f64>(endCosts + at, level < levels ? v * (qq * v + q1) + constant : Infinity);
  }
}

/**
 * Relaxes each of `rows` rows from `target` on to the best of its row from `source` on plus one template,
 * which may rise or fall by `maxRise` levels. For a start level p the total is a line in the end level q, of
 * slope pq·p. It can lie on the lower envelope only where it is below the lines of p − 1 and p + 1, so each
 * q is tried with about one p, not with all.
 */
export function relaxRows(source: usize, target: usize, rows: i32, pq: f64, maxRise: i32): void {
  for (let row = 0; row < rows; row++, source += rowBytes, target += rowBytes) {
    let from: usize = 0;
    let to = <usize>(((levels + 1) >> 1) << 4);
    if (maxRise >= levels) {
      // Most start levels lose at every q: the lowest to the level above, the highest to the level below.
      const steepest = f64x2.splat(pq * levels);
      while (!v128.any_true(f64x2.le(dropAt(source, from), steepest))) from += 16;
      while (to > from + 16 && !v128.any_true(f64x2.gt(dropAt(source, to - 24), f64x2.splat(0)))) to -= 16;
    }
    findCrossings(source, 1 / pq, from, to);
    if (maxRise < levels) relaxBounded(target, pq, maxRise);
    else relaxAlongEnvelope(target, pq, from, to);
  }
}

/** For two start levels, `at` bytes into the row, how far each one's line lies above the next one's at q = 0. */
function dropAt(source: usize, at: usize): v128 {
  const height = f64x2.add(v128.load(source + at), v128.load(startCosts + at));
  return f64x2.sub(height, f64x2.add(v128.load(source + at, 8), v128.load(startCosts + at, 8)));
}

function findCrossings(source: usize, perSlope: f64, from: usize, to: usize): void {
  const scale = f64x2.splat(perSlope);
  const top = f64x2.splat(levels);
  const zero = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  const rounder = f64x2.splat(TWO_TO_52);
  const starts = startCosts;
  const heightRow = heights;
  const crossingRow = crossings;
  for (let at = from; at < to; at += 16) {
    const height = f64x2.add(v128.load(source + at), v128.load(starts + at));
    const next = f64x2.add(v128.load(source + at, 8), v128.load(starts + at, 8));
    const crossing = f64x2.add(f64x2.mul(f64x2.sub(height, next), scale), half);
    v128.store(heightRow + at, height);
    // pmax turns NaN, which equal parallel lines give, into 0.
    v128.store(crossingRow + at, f64x2.add(f64x2.pmin(f64x2.pmax(zero, crossing), top), rounder));
  }
}

/** Any line is an upper bound at any q, so whole batches are tried and no loop depends on a run's length. */
function relaxAlongEnvelope(target: usize, pq: f64, from: usize, to: usize): void {
  const ends = endCosts;
  const ramps = ramp;
  const crossingRow = crossings;
  let until = levels;
  for (let p = from; p < to; p += 8) {
    const since = load<i32>(crossingRow + p);
    if (since < until) {
      const height = v128.load64_splat(heights + p);
      const slope = f64x2.splat(pq * load<f64>(ramps + p));
      let q = <usize>((since >> 1) << 4);
      do {
        relaxPair(target + q, height, slope, v128.load(ramps + q), v128.load(ends + q));
        relaxPair(target + q + 16, height, slope, v128.load(ramps + q, 16), v128.load(ends + q, 16));
        relaxPair(target + q + 32, height, slope, v128.load(ramps + q, 32), v128.load(ends + q, 32));
        q += BATCH_BYTES;
      } while (q < <usize>(until << 3));
    }
    until = since;
  }
}

function relaxPair(pair: usize, height: v128, slope: v128, q: v128, endCost: v128): void {
  const total = f64x2.add(f64x2.add(height, f64x2.mul(slope, q)), endCost);
  v128.store(pair, f64x2.pmin(v128.load(pair), total));
}

function relaxBounded(target: usize, pq: f64, maxRise: i32): void {
  let until = levels;
  for (let p = 0; p < levels; p++) {
    const since = load<i32>(crossings + <usize>(p << 3));
    for (let q = max(since, p - maxRise); q < min(until, p + maxRise + 1); q++) relaxOne(target, pq, p, q);
    // At either limit of the slope, one of the two neighbours is not allowed to compete.
    if (p >= maxRise) relaxOne(target, pq, p, p - maxRise);
    if (p + maxRise < levels) relaxOne(target, pq, p, p + maxRise);
    until = since;
  }
}

function relaxOne(target: usize, pq: f64, p: i32, q: i32): void {
  const at = <usize>(q << 3);
  const total = load<f64>(heights + <usize>(p << 3)) + pq * p * q + load<f64>(endCosts + at);
  if (total < load<f64>(target + at)) store<f64>(target + at, total);
}
