import { sum } from 'd3-array';
import { movingMean, runsOf } from '#shared/numeric/series';
import { durationOf, ratePoints, type Recording, type Span } from './recording';

/** The two rates coincide within this many bpm. */
const TOLERANCE_BPM = 5;
/** A monitor averages the two channels differently, so one may trail the other by this much. */
const LAG_S = 6;
const HALF_WINDOW_S = 15;
/** Of the seconds in a window that have both rates, at least this share must coincide… */
const LEAST_SHARE = 0.7;
/** …and a stretch needs this many: a deceleration that crosses the mother's rate has fewer. */
const LEAST_COINCIDENT_S = 15;
/** A stretch goes on this long where the mother's rate is lost and the fetal channel does not jump. */
const CARRIED_S = 30;
const JUMP_BPM = 15;

/** The mean of the rates above 0 in each second; NaN where there is none. */
function everySecond(seconds: number, bpm: Float64Array, timeOf: (index: number) => number): Float64Array {
  const sums = new Float64Array(seconds);
  const counts = new Float64Array(seconds);
  bpm.forEach((value, i) => {
    const second = Math.floor(timeOf(i));
    if (!(value > 0 && second < seconds)) return;
    sums[second] += value;
    counts[second]++;
  });
  return sums.map((total, second) => total / counts[second]);
}

/** Stretches in which the fetal channel shows the mother's heart rate. None without a maternal channel. */
export function stretchesFollowingMother(recording: Recording): Span[] {
  const { maternal } = recording;
  if (!maternal) return [];
  const durationS = durationOf(recording);
  const seconds = Math.ceil(durationS);
  const { times, bpm } = ratePoints(recording);
  const fetus = everySecond(seconds, bpm, (i) => times[i]);
  const mother = everySecond(seconds, maternal.values, (i) => i / maternal.rateHz);

  const both = fetus.map((value, i) => Number(value > 0 && mother[i] > 0));
  const coincident = fetus.map((value, i) => {
    for (let lag = -LAG_S; both[i] && lag <= LAG_S; lag++)
      if (Math.abs(value - mother[i + lag]) <= TOLERANCE_BPM) return 1;
    return 0;
  });
  const [compared, agreed] = [both, coincident].map((flags) => movingMean(flags, HALF_WINDOW_S));

  const follows = new Uint8Array(seconds);
  function carry(from: number, step: 1 | -1): void {
    for (let i = from + step; Math.abs(i - from) <= CARRIED_S; i += step) {
      if (!(Math.abs(fetus[i] - fetus[i - step]) < JUMP_BPM) || both[i] > coincident[i]) return;
      follows[i] = 1;
    }
  }
  for (const { from, to } of runsOf(
    seconds,
    (i) => agreed[i] > 0 && agreed[i] >= LEAST_SHARE * compared[i],
  )) {
    const flags = coincident.subarray(from, to);
    if (sum(flags) < LEAST_COINCIDENT_S) continue;
    const [first, last] = [from + flags.indexOf(1), from + flags.lastIndexOf(1)];
    follows.fill(1, first, last + 1);
    carry(first, -1);
    carry(last, 1);
  }
  return runsOf(seconds, (i) => follows[i] === 1).map(({ from, to }) => ({
    start: from,
    end: Math.min(to, durationS),
  }));
}
