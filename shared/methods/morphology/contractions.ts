import type { Contraction } from '#shared/labels/computed';
import { meanOver, movingExtreme, movingMean } from '#shared/numeric/series';
import type { Channel } from '#shared/signal/recording';
import { deflectionsOf } from './deflections';
import { rounded } from './rounded';

// Every constant here is ours: the guideline describes contractions, but gives no rule for finding them.

/** Half-widths of two running means, which merge the pushes of the second stage into their contraction. */
const SMOOTHING_HALVES_S = [8, 5];
const SHORTEST_S = 30;
/** Half of the longest rise that is a contraction, and no change of the resting tone. */
const TONE_HALF_S = 100;
/** A rise under this share of the highest within `NEIGHBOURS_HALF_S` is movement or breathing. */
const LEAST_SHARE = 0.25;
const NEIGHBOURS_HALF_S = 300;
/** A rise starts where it passes the least contraction divided by this. */
const EDGE_DIVISOR = 5;
/** Shares of a contraction's height: see `DeflectionShape`. */
const OUTLINE = { valleyShare: 0.55, tailShare: 0.12 };
/** The top of a contraction is what lies above this share of its height. */
const TOP_SHARE = 0.9;

/** One value a second, whatever the channel's rate. Lost signal keeps the level before it. */
export function uterineEverySecond({ rateHz, values }: Channel): Float64Array {
  const seconds = new Float64Array(Math.floor(values.length / rateHz));
  let level = values.find(Number.isFinite) ?? 0;
  for (let i = 0; i < seconds.length; i++) {
    const mean = meanOver(values, Math.floor(i * rateHz), Math.ceil((i + 1) * rateHz));
    seconds[i] = level = Number.isFinite(mean) ? mean : level;
  }
  return seconds;
}

export function contractionsOf(uterine: Channel | undefined, leastRise: number): Contraction[] {
  if (!uterine) return [];
  const { startS = 0 } = uterine;
  const pressure = SMOOTHING_HALVES_S.reduce(movingMean, uterineEverySecond(uterine));
  const tone = movingExtreme(movingExtreme(pressure, TONE_HALF_S, -1), TONE_HALF_S, 1);
  const rise = pressure.map((value, i) => value - tone[i]);
  const highest = movingExtreme(rise, NEIGHBOURS_HALF_S, 1);
  const shape = { edge: leastRise / EDGE_DIVISOR, valleyDepth: leastRise, ...OUTLINE };
  return deflectionsOf(rise, shape)
    .filter(
      ({ from, to, peak }) =>
        to - from >= SHORTEST_S && rise[peak] > Math.max(leastRise, LEAST_SHARE * highest[peak]),
    )
    .map(({ from, to, peak }) => {
      // The middle of the top, since a tocograph often saturates there.
      let first = peak;
      let last = peak;
      while (first > from && rise[first - 1] > TOP_SHARE * rise[peak]) first--;
      while (last < to - 1 && rise[last + 1] > TOP_SHARE * rise[peak]) last++;
      return {
        kind: 'contraction',
        start: startS + from,
        end: startS + to,
        peakS: startS + (first + last + 1) / 2,
        amplitude: rounded(rise[peak]),
      };
    });
}
