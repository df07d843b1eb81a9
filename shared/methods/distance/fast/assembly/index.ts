// Nearest-neighbour distances for the entropy rate. Samples are integers in [0, 2^29), or −1 where missing,
// so that four distances take one instruction and the sort can go by digits.

import { at } from './arrays';
import { marginalRadius, RANGE } from './neighbours';
import { addQuartet, jointRadius, layOutSearch, marginFor, search, xs, ys } from './search';

export { averageBlocks, blockMeans, firstFreeByte } from './blocks';

/** The radix sort covers a sample's 29 bits in three passes. */
const DIGIT_BITS: i32 = 10;
const DIGITS: i32 = 1 << DIGIT_BITS;
/** Radii that share one logarithm: the square of their product stays below 2^(2·29·16), within the range of f64. */
const RADII_PER_LOG: i32 = 16;

const digitCounts = memory.data(4 * DIGITS, 16);

let size: i32;
let k: i32;
let margin: i32;
let measured: i32;
// Arrays of i32. `order` lists the measured samples by value, and `ends` has the place after each subsequence.
let samples: usize;
let order: usize;
let spare: usize;
let ends: usize;
let radii: usize;
let end: usize;
let tied: bool;

/** Lays out the memory for a window and its scales up to `longest`; returns where its samples go. */
export function layOutMemory(windowSize: i32, longest: i32, neighbours: i32): usize {
  size = windowSize;
  k = neighbours;
  margin = marginFor(k);
  samples = layOutSearch((__heap_base + 15) & ~15, (size + longest * (2 * margin + 4) + 3) & ~3, k);
  order = at(samples, size);
  spare = at(order, size);
  ends = at(spare, size);
  radii = at(ends, longest);
  end = at(radii, 2 * (size + 3));
  return samples;
}

export function bytesNeeded(): usize {
  return end;
}

/** Sorts the window once; every subsequence of every scale inherits that order. */
export function sortSamples(): void {
  measured = 0;
  for (let i = 0; i < size; i++) if (load<i32>(at(samples, i)) >= 0) store<i32>(at(spare, measured++), i);
  sortByDigit(spare, order, 0);
  sortByDigit(order, spare, DIGIT_BITS);
  sortByDigit(spare, order, 2 * DIGIT_BITS);
}

function digitCount(index: i32, shift: i32): usize {
  return at(digitCounts, (load<i32>(at(samples, index)) >> shift) & (DIGITS - 1));
}

function sortByDigit(source: usize, target: usize, shift: i32): void {
  memory.fill(digitCounts, 0, 4 * DIGITS);
  for (let rank = 0; rank < measured; rank++) {
    const counter = digitCount(load<i32>(at(source, rank)), shift);
    store<i32>(counter, load<i32>(counter) + 1);
  }
  for (let digit = 0, before = 0; digit < DIGITS; digit++) {
    const count = load<i32>(at(digitCounts, digit));
    store<i32>(at(digitCounts, digit), before);
    before += count;
  }
  for (let rank = 0; rank < measured; rank++) {
    const index = load<i32>(at(source, rank));
    const counter = digitCount(index, shift);
    const place = load<i32>(counter);
    store<i32>(at(target, place), index);
    store<i32>(counter, place + 1);
  }
}

/**
 * The mean of ln(r₂² / r₁) over each subsequence with `minPairs` pairs, averaged; NaN where there is none.
 * r₂ is the distance to the k-th neighbour of (x_t, x_{t−τ}), and r₁ that of x_t alone.
 */
export function meanLogRatio(tau: i32, minPairs: i32): f64 {
  const room = (size / tau + 4 + 2 * margin) & ~3;
  splitSubsequences(tau, room);
  for (let offset = 0, first = margin; offset < tau; offset++, first += room) {
    const last = load<i32>(at(ends, offset));
    if (last - first < minPairs) continue;
    placeSentinels(first, last);
    for (let place = first; place < last; place += 4) addQuartet(place);
  }
  search();
  tied = false;
  let sum: f64 = 0;
  let used = 0;
  for (let offset = 0, first = margin; offset < tau; offset++, first += room) {
    const count = load<i32>(at(ends, offset)) - first;
    if (count < minPairs) continue;
    for (let i = 0; i < count; i += 4)
      storeRadii(i, jointRadius(first + i), marginalRadius(at(xs, first + i), k));
    sum += sumOfLogRatios(count) / count;
    used++;
  }
  return sum / used;
}

/** Whether the last `meanLogRatio` met a distance of 0, which it counted as 1. */
export function metTie(): bool {
  return tied;
}

/**
 * Further away than any real point, they spare the search a test for the ends. Those on the right also fill the last
 * quartet, so they are each other's neighbours, and no ties.
 */
function placeSentinels(first: i32, last: i32): void {
  for (let i = 0; i < margin; i += 4) {
    v128.store(at(xs, first - 4 - i), i32x4.splat(-RANGE));
    v128.store(at(xs, last + i), i32x4.add(i32x4.splat(2 * RANGE + i), i32x4(0, 1, 2, 3)));
    v128.store(at(ys, last + i), i32x4.splat(0));
  }
}

/** Each point's joint radius beside its marginal one. */
function storeRadii(first: i32, joint: v128, marginal: v128): void {
  if (!i32x4.all_true(marginal)) tied = true;
  const a = i32x4.max_s(joint, i32x4.splat(1));
  const b = i32x4.max_s(marginal, i32x4.splat(1));
  v128.store(at(radii, 2 * first), v128.shuffle<i32>(a, b, 0, 4, 1, 5));
  v128.store(at(radii, 2 * first), v128.shuffle<i32>(a, b, 2, 6, 3, 7), 16);
}

/** Theiler's prescription: splits the complete pairs, in rising x, into the τ interleaved subsequences. */
function splitSubsequences(tau: i32, room: i32): void {
  for (let offset = 0; offset < tau; offset++) store<i32>(at(ends, offset), offset * room + margin);
  // Globals would be read again after every store.
  const values = samples;
  const counters = ends;
  const x = xs;
  const y = ys;
  for (let next = order, last = at(order, measured); next < last; next += 4) {
    const index = load<i32>(next);
    if (index < tau) continue;
    const earlier = load<i32>(at(values, index - tau));
    if (earlier < 0) continue;
    const counter = at(counters, <u32>index % <u32>tau);
    const place = load<i32>(counter);
    store<i32>(at(x, place), load<i32>(at(values, index)));
    store<i32>(at(y, place), earlier);
    store<i32>(counter, place + 1);
  }
}

function sumOfLogRatios(count: i32): f64 {
  let sum: f64 = 0;
  for (let pair = radii, last = at(radii, 2 * count); pair < last;) {
    let products = f64x2.splat(1);
    for (const stop = min(at(pair, 2 * RADII_PER_LOG), last); pair < stop; pair += 8)
      products = f64x2.mul(products, f64x2.convert_low_i32x4_s(v128.load64_zero(pair)));
    const joint = f64x2.extract_lane(products, 0);
    sum += Math.log((joint * joint) / f64x2.extract_lane(products, 1));
  }
  return sum;
}
