import { group } from 'd3-array';

/** Values are told apart to this many bpm, so an unrounded trace has this step. */
export const FINEST_STEP_BPM = 0.05;
/** Most monitors store the rate to this, also after rounding the beat interval. */
export const STORED_STEP_BPM = 0.25;
const STORED_BINS = STORED_STEP_BPM / FINEST_STEP_BPM;
const BINS = 400 / FINEST_STEP_BPM + 1;
/** A rounded interval makes steps that grow with the rate, so each band of 10 bpm has its own. */
const BAND_BINS = 10 / FINEST_STEP_BPM;
/** The sensor, and the rounding with it, can change in a labour. Each stretch with this many changes has its own. */
const STRETCH_CHANGES = 1000;
/** No monitor rounds more coarsely than 5 bpm. */
const WIDEST_BINS = 5 / FINEST_STEP_BPM;
/** A value that comes this many times less often than its neighbour is a stray, such as an interpolated one. */
const STRAY = 4;
/** A band with fewer pairs of equal values shows too little of its grid. */
const LEAST_TIES = 150;

interface Spacing {
  band: number;
  bins: number;
  /** The pairs of visits to this value. */
  ties: number;
}

const binOf = (bpm: number): number => Math.min(BINS - 1, (bpm / FINEST_STEP_BPM + 0.5) | 0);

/** Each rate's bin, 0 where it is missing, and the places at which the trace enters another bin. */
function binsOf(bpm: Float64Array): { bins: Int16Array; changes: Int32Array } {
  const bins = new Int16Array(bpm.length);
  const changes = new Int32Array(bpm.length + 1);
  let count = 0;
  for (let i = 0, before = 0; i < bpm.length; before = bins[i++]) {
    if (!(bpm[i] > 0)) continue;
    bins[i] = binOf(bpm[i]);
    changes[count] = i;
    count += Number(bins[i] !== before) & Number(bins[i] > 0);
  }
  return { bins, changes: changes.subarray(0, count) };
}

/** Gives the bins that were visited, in rising order. */
function countVisits(bins: Int16Array, places: Int32Array, visits: Int32Array): Int16Array {
  const used: number[] = [];
  for (let k = 0; k < places.length; k++) if (visits[bins[places[k]]]++ === 0) used.push(bins[places[k]]);
  return new Int16Array(used).sort();
}

/** For each value that the trace comes back to, the mean distance to its neighbours above and below. */
function spacingsOf(visits: Int32Array, used: Int16Array): Spacing[] {
  const distance = (k: number, side: number): number => {
    for (let j = k + side; j >= 0 && j < used.length && Math.abs(used[j] - used[k]) <= WIDEST_BINS; j += side)
      // The 2 allows for chance in small counts.
      if (STRAY * (visits[used[j]] + 2) > visits[used[k]]) return Math.abs(used[j] - used[k]);
    // In a flat trace the commonest value has no equal.
    return k + side >= 0 && k + side < used.length ? Math.abs(used[k + side] - used[k]) : Infinity;
  };
  const spacings: Spacing[] = [];
  used.forEach((bin, k) => {
    if (visits[bin] < 2) return;
    const [below, above] = [distance(k, -1), distance(k, 1)];
    const nearer = Math.min(below, above);
    const farther = Math.max(below, above);
    // Twice as far on one side, a value of the grid was simply not met.
    let bins = farther < 2 * nearer ? (below + above) / 2 : nearer;
    // But a step of 0.3–0.45 bpm is stored as one quarter or two by turns, and the wider must be covered.
    if (nearer === STORED_BINS && farther === 2 * STORED_BINS) bins = farther;
    const ties = (visits[bin] * (visits[bin] - 1)) / 2;
    if (bins <= WIDEST_BINS) spacings.push({ band: Math.floor(bin / BAND_BINS), bins, ties });
  });
  return spacings.sort((a, b) => a.bins - b.bins);
}

/** The median of sorted spacings, weighted by their ties, in bpm. */
function usualStep(spacings: Spacing[], leastTies: number): number | undefined {
  let rest = spacings.reduce((total, { ties }) => total + ties, 0) / 2;
  if (2 * rest < leastTies) return undefined;
  const median = spacings.find(({ ties }) => (rest -= ties) <= 0);
  return median && median.bins * FINEST_STEP_BPM;
}

function writeSteps(bins: Int16Array, ofBands: Float64Array, steps: Float64Array): void {
  for (let i = 0; i < bins.length; i++) if (bins[i] > 0) steps[i] = ofBands[(bins[i] / BAND_BINS) | 0];
}

/**
 * The step, in bpm, to which each rate was rounded: 0.25 or 1 on many monitors, and rate²/30,000 on those that round
 * the beat interval to 2 ms. It is read from the spacing of the values that occur, so that no grid need be known.
 * Missing rates (NaN) get the finest step.
 */
export function roundingSteps(bpm: Float64Array): Float64Array {
  const { bins, changes } = binsOf(bpm);
  const perStretch = Math.ceil(changes.length / Math.max(1, Math.floor(changes.length / STRETCH_CHANGES)));

  const steps = new Float64Array(bpm.length).fill(FINEST_STEP_BPM);
  const visits = new Int32Array(BINS);
  for (let first = 0, from = 0; first < changes.length; first += perStretch) {
    const to = first + perStretch < changes.length ? changes[first + perStretch] : bpm.length;
    const used = countVisits(bins, changes.subarray(first, first + perStretch), visits.fill(0));
    const spacings = spacingsOf(visits, used);
    const overall = usualStep(spacings, 1) ?? FINEST_STEP_BPM;
    const ofBands = new Float64Array(Math.ceil(BINS / BAND_BINS)).fill(overall);
    for (const [band, own] of group(spacings, (spacing) => spacing.band))
      ofBands[band] = usualStep(own, LEAST_TIES) ?? overall;
    writeSteps(bins.subarray(from, to), ofBands, steps.subarray(from, to));
    from = to;
  }
  return steps;
}
