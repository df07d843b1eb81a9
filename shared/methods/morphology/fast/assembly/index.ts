// Counts the pairs of matching patterns for the sample entropy, on sets of matches packed 64 to a word.

let size: i32;
/** Of a set of places. One is spare, so that a set can be read shifted. */
let words: i32;
/** f64, NaN where missing. */
let values: usize;
/** Row i is the set of places whose value matches that of place i. A missing value's row is never read. */
let rows: usize;
let set: usize;
// Arrays of i32. `order` lists the places that have a value, from the lowest value up.
let order: usize;
let spare: usize;
let longer: i32;

function valueAt(place: i32): f64 {
  return load<f64>(values + 8 * place);
}

function placeAt(list: usize, rank: i32): i32 {
  return load<i32>(list + 4 * rank);
}

/** Lays out the memory for `count` values; returns where they go. */
export function layOutMemory(count: i32): usize {
  size = count;
  words = (size >> 6) + 2;
  values = (__heap_base + 7) & ~7;
  rows = values + 8 * size;
  set = rows + 8 * size * words;
  order = set + 8 * words;
  spare = order + 4 * size;
  return values;
}

export function bytesNeeded(): usize {
  return max(order, spare) + 4 * size;
}

/** Fills `order` by merging runs of doubling width; returns its length. */
function sortPlaces(): i32 {
  let count = 0;
  for (let i = 0; i < size; i++) if (!isNaN(valueAt(i))) store<i32>(order + 4 * count++, i);
  for (let width = 1; width < count; width *= 2) {
    for (let from = 0; from < count; from += 2 * width) {
      const middle = min(from + width, count);
      const end = min(middle + width, count);
      let rank = from;
      let left = from;
      let right = middle;
      // Which side comes next cannot be predicted, so no branch depends on it.
      while (left < middle && right < end) {
        const a = placeAt(order, left);
        const b = placeAt(order, right);
        const takesLeft = valueAt(a) <= valueAt(b);
        store<i32>(spare + 4 * rank++, select(a, b, takesLeft));
        left += <i32>takesLeft;
        right += <i32>!takesLeft;
      }
      for (let rest = left < middle ? left : right; rank < end; rank++)
        store<i32>(spare + 4 * rank, placeAt(order, rest++));
    }
    const merged = spare;
    spare = order;
    order = merged;
  }
  return count;
}

function toggle(place: i32): void {
  const word = set + 8 * (place >> 6);
  store<u64>(word, load<u64>(word) ^ ((<u64>1) << place));
}

/** In order of value, the set of matches slides: each place enters it once and leaves it once. */
function fillRows(radius: f64): void {
  const count = sortPlaces();
  memory.fill(set, 0, 8 * words);
  for (let rank = 0, low = 0, high = 0; rank < count; rank++) {
    const place = placeAt(order, rank);
    const value = valueAt(place);
    while (high < count && valueAt(placeAt(order, high)) - value <= radius) toggle(placeAt(order, high++));
    while (value - valueAt(placeAt(order, low)) > radius) toggle(placeAt(order, low++));
    memory.copy(rows + 8 * place * words, set, 8 * words);
  }
}

/** Bit j says whether pattern j of this word matches the pattern from `start` at its place `k`, from 1 on. */
function matchesAt(start: i32, k: i32, word: i32): u64 {
  const at = rows + 8 * ((start + k) * words + word);
  return (load<u64>(at) >> k) | (load<u64>(at, 8) << (64 - k));
}

/** The pairs of patterns of `length` values that match within `radius` and have a value after them. */
export function countMatches(length: i32, radius: f64): i32 {
  fillRows(radius);
  // From here on `set` holds the starts of the earlier patterns.
  memory.fill(set, 0, 8 * words);
  let matches = 0;
  longer = 0;
  for (let last = 0, present = 0; last < size; last++) {
    present = isNaN(valueAt(last)) ? 0 : present + 1;
    if (present <= length) continue;
    const start = last - length;
    for (let word = 0; word <= start >> 6; word++) {
      let same = load<u64>(set + 8 * word) & load<u64>(rows + 8 * (start * words + word));
      for (let k = 1; k < length; k++) same &= matchesAt(start, k, word);
      matches += <i32>popcnt(same);
      longer += <i32>popcnt(same & matchesAt(start, length, word));
    }
    toggle(start);
  }
  return matches;
}

/** Of the pairs last counted, those whose next values match too. */
export function longerMatches(): i32 {
  return longer;
}
