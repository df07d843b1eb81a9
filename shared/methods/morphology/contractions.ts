import { meanOver, movingExtreme, movingMean } from '#shared/numeric/series';
import type { Channel } from '#shared/signal/recording';
import { rounded, type Contraction } from './events';
import { humpsOf } from './humps';

const SHORTEST_S = 30;
/** Half of the longest rise that is a contraction, and no change of the resting tone. */
const TONE_HALF_S = 100;
/** A rise under this share of the highest within 5 minutes is movement or breathing. */
const LEAST_SHARE = 0.25;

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
  // Twice, so that the pushes of the second stage merge into their contraction.
  const pressure = movingMean(movingMean(uterineEverySecond(uterine), 8), 5);
  const tone = movingExtreme(movingExtreme(pressure, TONE_HALF_S, -1), TONE_HALF_S, 1);
  const rise = pressure.map((value, i) => value - tone[i]);
  const highest = movingExtreme(rise, 300, 1);
  const shape = { edge: leastRise / 5, valleyDepth: leastRise, valleyShare: 0.55, tailShare: 0.12 };
  return humpsOf(rise, shape)
    .filter(
      ({ from, to, peak }) =>
        to - from >= SHORTEST_S && rise[peak] > Math.max(leastRise, LEAST_SHARE * highest[peak]),
    )
    .map(({ from, to, peak }) => {
      // The middle of the top, since a tocograph often saturates there.
      let [first, last] = [peak, peak];
      while (first > from && rise[first - 1] > 0.9 * rise[peak]) first--;
      while (last < to - 1 && rise[last + 1] > 0.9 * rise[peak]) last++;
      return {
        kind: 'contraction',
        start: from,
        end: to,
        peakS: (first + last + 1) / 2,
        amplitude: rounded(rise[peak]),
      };
    });
}
