// Quartets look outwards along x until x alone is further than their k-th neighbour. They all take each step
// together, since a loop that ends at a different time for each would be mispredicted for a quarter of its time.

import { at } from './arrays';
import { forgetNearest, rankPoints } from './neighbours';

/** The places on either side that every point looks at, and how many more each later look takes in. */
const FIRST_LOOK: i32 = 12;
const LATER_LOOK: i32 = 8;

let k: i32;
/** Arrays of i32. The pairs lie in sorted runs between sentinels, and a quartet is named by its first place. */
export let xs: usize;
export let ys: usize;
/** For each quartet, k vectors of distances. */
let nearest: usize;
/** The quartets that may still have a neighbour further out on that side. */
let leftOpen: usize;
let rightOpen: usize;
let quartets: i32;

/** The sentinels that a run needs on either side, in whole quartets. */
export function marginFor(neighbours: i32): i32 {
  return (max(neighbours, FIRST_LOOK) + LATER_LOOK + 7) & ~3;
}

/** For `places` in whole quartets, from `start` on. Returns the first free address. */
export function layOutSearch(start: usize, places: i32, neighbours: i32): usize {
  k = neighbours;
  xs = start;
  ys = at(xs, places);
  nearest = at(ys, places);
  leftOpen = at(nearest, k * places);
  rightOpen = at(leftOpen, places / 4);
  return at(rightOpen, places / 4);
}

export function addQuartet(place: i32): void {
  store<i32>(at(leftOpen, quartets++), place);
}

/** Once the search is done. */
export function jointRadius(place: i32): v128 {
  return v128.load(at(nearest, (place + 4) * k - 4));
}

/** Searches for the quartets that were added since the last time. */
export function search(): void {
  memory.copy(rightOpen, leftOpen, 4 * quartets);
  lookAround();
  for (let seen = FIRST_LOOK, left = quartets, right = quartets; left + right > 0; seen += LATER_LOOK) {
    left = inline.always(lookFurther(leftOpen, left, seen, -1));
    right = inline.always(lookFurther(rightOpen, right, seen, 1));
  }
  quartets = 0;
}

function lookAround(): void {
  // Globals would be read again after every store.
  const x = xs;
  const toY = ys - xs;
  const lists = nearest;
  const count = k;
  for (let next = leftOpen, last = at(leftOpen, quartets); next < last; next += 4) {
    const place = load<i32>(next);
    const own = at(lists, place * count);
    forgetNearest(own, count);
    inline.always(rankPoints(at(x, place), toY, -FIRST_LOOK, FIRST_LOOK, -1, own, count));
    inline.always(rankPoints(at(x, place), toY, 1, FIRST_LOOK, 1, own, count));
  }
}

/** Drops from `open` the quartets that have seen enough on `side`, and has the rest look on. Returns their number. */
function lookFurther(open: usize, opened: i32, seen: i32, side: i32): i32 {
  const x = xs;
  const toY = ys - xs;
  const lists = nearest;
  const count = k;
  let kept = open;
  for (let next = open; next < at(open, opened); next += 4) {
    const place = load<i32>(next);
    const here = v128.load(at(x, place));
    const there = v128.load(at(x, place + side * (seen + 1)));
    const gap = side > 0 ? i32x4.sub(there, here) : i32x4.sub(here, there);
    store<i32>(kept, place);
    kept += 4 * <usize>v128.any_true(i32x4.lt_s(gap, v128.load(at(lists, (place + 4) * count - 4))));
  }
  const first = side > 0 ? seen + 1 : -seen - LATER_LOOK;
  for (let next = open; next < kept; next += 4) {
    const place = load<i32>(next);
    inline.always(rankPoints(at(x, place), toY, first, LATER_LOOK, side, at(lists, place * count), count));
  }
  return <i32>((kept - open) >> 2);
}
