// A monitor or converter may fill a gap by holding the last value or by drawing a line or a spline. A real trace can be
// as even as that when it is flat and coarsely rounded, but then the trace beside it is even too. So a stretch counts
// as filled only if its surroundings are too restless to have stayed so even for so long.
import { runsOf, type Run } from '#shared/numeric/series';
import { isCubic, smoothRuns } from './curves';
import { FINEST_STEP_BPM, roundingSteps, STORED_STEP_BPM } from './rounding';

/** Real traces stay even for longer the more coarsely they are rounded: at whole bpm for up to 20 s. */
const shortestS = (stepBpm: number): number => Math.max(5, 3 + 22 * stepBpm);
const FEWEST_SAMPLES = 6;
/** A curve can follow more of a flat trace than a line can, so it must be longer, and lie between larger turns. */
const CURVE = { shortestS: 15, fewestSamples: 24, leastStepBpm: 0.75 };
/** The trace turns when it goes back by more than this many steps. A flicker between two values is no turn. */
const TURN_STEPS = 1.6;
/** The pace of turns on each side of a stretch is taken from this many. */
const TURNS_COUNTED = 6;
/** Slower turns are those of decelerations, which a flat trace has too. */
const SLOWEST_TURN_S = 30;
/** A filled stretch lacks at least this many turns; fewer if it is straighter than the monitor could have drawn it. */
const MISSING_TURNS = { rounded: 3, finer: 1 };
/** The trace is flat if it stays within a step of a stretch's end for this share of its length, or for this long. */
const [FLAT_SHARE, FLAT_S] = [1 / 3, 30];

/** An even stretch, with the real samples from which it was held or drawn. */
interface Candidate extends Run {
  isHeld: boolean;
  /** What turns beside it are measured in: the recording's rounding step there. */
  step: number;
  missingTurns: number;
}

/** The longest runs of at least `least` samples whose changes all lie from `lowest` to `highest`. */
function runsChanging(bpm: Float64Array, least: number, lowest: number, highest: number): Run[] {
  const runs: Run[] = [];
  for (let from = 0, to = 1; from < bpm.length; from = to++) {
    for (; to < bpm.length; to++) {
      const change = bpm[to] - bpm[to - 1];
      if (!(change >= lowest && change <= highest)) break;
    }
    if (to - from >= least) runs.push({ from, to });
  }
  return runs;
}

/** The last sample from `start` towards `limit` up to which all lie in a straight band `height` bpm high. */
function straightUntil(bpm: Float64Array, start: number, limit: number, height: number): number {
  const direction = Math.sign(limit - start);
  let lowest = -Infinity;
  let highest = Infinity;
  for (let n = 1; n <= Math.abs(limit - start); n++) {
    // Every pair of samples bounds the slope. In a long stretch some 30 earlier ones will do.
    for (let m = 0; m < n; m += 1 + (n >> 5)) {
      const rise = bpm[start + direction * n] - bpm[start + direction * m];
      lowest = Math.max(lowest, (rise - height) / (n - m));
      highest = Math.min(highest, (rise + height) / (n - m));
    }
    if (lowest > highest) return start + direction * (n - 1);
  }
  return limit;
}

/** The sloping lines, rounded to `step`, of at least `least` samples within a run that only rises or only falls. */
function linesIn(bpm: Float64Array, run: Run, step: number, least: number): Run[] {
  const height = 1.1 * step + (step > STORED_STEP_BPM ? STORED_STEP_BPM : 0);
  const lines: Run[] = [];
  for (let start = run.from; start + least <= run.to; start++) {
    const last = straightUntil(bpm, start, run.to - 1, height);
    if (last + 1 - start < least) continue;
    const from = Math.min(start, straightUntil(bpm, last, run.from, height));
    // Real samples at either end can tilt the fit, so that one line is found as two that meet.
    const before = lines.at(-1);
    if (before && before.to >= from) before.to = last + 1;
    else lines.push({ from, to: last + 1 });
    start = last;
  }
  return lines.filter(({ from, to }) => bpm[from] !== bpm[to - 1]);
}

function curvesIn(bpm: Float64Array, rateHz: number): Run[] {
  const length = Math.max(CURVE.fewestSamples, Math.ceil(CURVE.shortestS * rateHz));
  return smoothRuns(bpm, length, STORED_STEP_BPM).filter(({ from, to }) =>
    bpm.subarray(from, to).some((value) => value !== bpm[from]),
  );
}

function candidatesOf(bpm: Float64Array, rateHz: number): Candidate[] {
  const leastAt = (step: number): number => Math.max(FEWEST_SAMPLES, Math.ceil(shortestS(step) * rateHz));
  const [held, rising, falling] = [
    [0, 0],
    [0, Infinity],
    [-Infinity, 0],
  ].map(([lowest, highest]) => runsChanging(bpm, leastAt(0), lowest, highest));
  const curves = curvesIn(bpm, rateHz);
  if (rising.length + falling.length + curves.length === 0) return [];
  const steps = roundingSteps(bpm);
  const stepIn = ({ from, to }: Run): number =>
    steps.subarray(from, to).reduce((largest, each) => Math.max(largest, each));

  const candidates: Candidate[] = held
    .filter(({ from, to }) => to - from >= leastAt(steps[from]))
    .map((run) => ({ ...run, isHeld: true, step: steps[run.from], missingTurns: MISSING_TURNS.rounded }));
  for (const run of [...rising, ...falling]) {
    const step = stepIn(run);
    for (const drawn of [step, ...[STORED_STEP_BPM, FINEST_STEP_BPM].filter((finer) => 2 * finer <= step)]) {
      const missingTurns = drawn < step ? MISSING_TURNS.finer : MISSING_TURNS.rounded;
      for (const line of linesIn(bpm, run, drawn, leastAt(drawn)))
        candidates.push({ ...line, isHeld: false, step, missingTurns });
    }
  }
  for (const run of curves) {
    // A flat trace is smooth too, but is not one curve throughout. The ends may be real samples.
    const margin = (run.to - run.from) >> 3;
    if (!isCubic(bpm.subarray(run.from + margin, run.to - margin), Math.min(STORED_STEP_BPM, stepIn(run))))
      continue;
    const step = Math.max(CURVE.leastStepBpm, stepIn(run));
    candidates.push({ ...run, isHeld: false, step, missingTurns: MISSING_TURNS.rounded });
  }
  return candidates;
}

/** Whether the trace on one `side` of a candidate is restless. Undefined where there is too little of it to tell. */
function isRestless(
  { bpm, rateHz, filled }: { bpm: Float64Array; rateHz: number; filled: Uint8Array },
  stretch: Candidate,
  side: 1 | -1,
): boolean | undefined {
  const length = stretch.to - stretch.from;
  const edge = side > 0 ? stretch.to - 1 : stretch.from;
  const margin = TURN_STEPS * stretch.step;
  const allowed = TURNS_COUNTED * Math.min(length / stretch.missingTurns, SLOWEST_TURN_S * rateHz);
  const flat = Math.min(FLAT_SHARE * length, FLAT_S * rateHz);
  let seen = 0;
  let turns = 0;
  let heading = 0;
  let extreme = bpm[edge];
  for (let i = edge + side; i >= 0 && i < bpm.length; i += side) {
    if (Number.isNaN(bpm[i]) || filled[i]) continue;
    if (++seen > allowed || (heading === 0 && seen > flat)) return false;
    const change = bpm[i] - extreme;
    if (change * heading > 0) extreme = bpm[i];
    else if (Math.abs(change) > margin) {
      if (heading !== 0 && ++turns === TURNS_COUNTED) return true;
      [heading, extreme] = [Math.sign(change), bpm[i]];
    }
  }
  return seen > allowed / 2 ? turns / seen >= TURNS_COUNTED / allowed : undefined;
}

/** The runs of samples of a rate (NaN where missing) that were filled in and not measured. */
export function filledRuns(bpm: Float64Array, rateHz: number): Run[] {
  const filled = new Uint8Array(bpm.length);
  // Long ones first, as a filling that is still taken for signal makes its neighbours' surroundings look calm.
  const candidates = candidatesOf(bpm, rateHz).sort((a, b) => b.to - b.from - (a.to - a.from));
  const holds = candidates.filter(({ isHeld }) => isHeld);
  for (const candidate of candidates) {
    const { from, to, isHeld } = candidate;
    // A held value and the sample next to it also fit a line.
    const isMostly = (hold: Run): boolean =>
      Math.min(to, hold.to) - Math.max(from, hold.from) > 0.9 * (to - from);
    if (!isHeld && holds.some(isMostly)) continue;
    const sides = ([-1, 1] as const).map((side) => isRestless({ bpm, rateHz, filled }, candidate, side));
    if (sides.includes(true) && !sides.includes(false)) filled.fill(1, from + 1, isHeld ? to : to - 1);
  }
  return runsOf(bpm.length, (i) => filled[i] === 1);
}
