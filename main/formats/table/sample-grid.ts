import { UserError } from '#shared/errors';
import { countOf, formatDuration } from '#shared/format';
import { differences, settleRate, typical } from '../channels';
import { checkLength } from '../limits';
import type { Reading } from '../source';

/** Where each row of a table lies among evenly spaced samples. */
export interface SampleGrid {
  rateHz: number;
  /** One a row, never falling; −1 for a row that has no place. */
  indices: Int32Array;
}

/** How far from its sample a rounded or jittered time may lie, in samples. */
const TOLERANCE = 0.3;
const CLOCK_DRIFT = 0.002;
/** A monitor holds its last value no longer than this. */
const LONGEST_HOLD_S = 2.5;

export function checkOrder(times: Float64Array, rowNumbers: number[]): void {
  let previous = -Infinity;
  times.forEach((time, i) => {
    if (time < previous) throw new UserError(`The time goes backwards in row ${rowNumbers[i]}.`);
    if (!Number.isNaN(time)) previous = time;
  });
}

/** Rounded times give 3.9998 Hz for 4 Hz. */
function roundRate(rateHz: number, tolerance: number): number {
  const candidates = [
    Math.round(rateHz),
    1 / Math.round(1 / rateHz),
    Number(rateHz.toPrecision(2)),
    1 / Number((1 / rateHz).toPrecision(3)),
  ];
  return (
    candidates.find((round) => Math.abs(round / rateHz - 1) < tolerance) ?? Number(rateHz.toPrecision(9))
  );
}

function meanStep(steps: Float64Array): number {
  const median = typical(steps);
  const single = steps.filter((step) => step > 0.45 * median && step < 1.55 * median);
  return single.reduce((sum, step) => sum + step, 0) / single.length;
}

/** The grid on which every time lies, or undefined. */
function exactGrid(seconds: Float64Array, first: number, rateHz: number): SampleGrid | undefined {
  const indices = new Int32Array(seconds.length).fill(-1);
  let [previous, repeats] = [-1, 0];
  for (let i = 0; i < seconds.length; i++) {
    if (Number.isNaN(seconds[i])) continue;
    const position = (seconds[i] - first) * rateHz;
    checkLength(position, rateHz);
    indices[i] = Math.round(position);
    if (Math.abs(position - indices[i]) > TOLERANCE) return undefined;
    if (indices[i] === previous) repeats++;
    previous = indices[i];
  }
  return repeats > 1 + seconds.length / 100 ? undefined : { rateHz, indices };
}

/** A clock that shows whole seconds or minutes stamps several rows alike. */
function coarseGrid(seconds: Float64Array, tick: number, { warnings }: Reading): SampleGrid {
  const starts = [...seconds.keys()].filter((i) => i === 0 || seconds[i] > seconds[i - 1]);
  const counts = Float64Array.from(starts, (start, k) => (starts[k + 1] ?? seconds.length) - start);
  const inner = counts.length > 2 ? counts.subarray(1, -1) : counts;
  // Minutes with two decimals have 2.4 rows a tick at 4 Hz.
  const median = typical(inner);
  const full = inner.filter((count) => Math.abs(count - median) <= 1);
  const rateHz = roundRate(full.reduce((sum, count) => sum + count, 0) / full.length / tick, 0.02);
  const perTick = Number((rateHz * tick).toPrecision(3));
  const slack = Number.isInteger(perTick) ? 1 : 2;
  const indices = new Int32Array(seconds.length);
  let next = 0;
  starts.forEach((start, k) => {
    // The first stamp's rows are the last of their tick. One row too few or too many is the clock's jitter.
    const due =
      k === 0
        ? 0
        : Math.round((seconds[start] - seconds[0]) * rateHz) - Math.max(0, Math.round(perTick) - counts[0]);
    if (next - due > 2 * perTick)
      throw new UserError('Its rows share their time stamps unevenly, so it has no steady sampling rate.');
    if (due - next > slack) next = due;
    checkLength(next + counts[k], rateHz);
    for (let i = 0; i < counts[k]; i++) indices[start + i] = next++;
  });
  warnings.add(`Each time stamp is shared by ${perTick} rows, so it was read at ${rateHz} Hz.`);
  return { rateHz, indices };
}

/** Undefined where the rows are not evenly spaced. `seconds` never falls. */
export function evenGrid(seconds: Float64Array, reading: Reading): SampleGrid | undefined {
  const known = seconds.filter(Number.isFinite);
  const steps = differences(known);
  const step = meanStep(steps);
  if (!(step > 0)) throw new UserError('Its time does not advance.');
  if (steps.filter((value) => value === 0).length > 0.3 * steps.length)
    return known.length === seconds.length ? coarseGrid(seconds, step, reading) : undefined;
  // The second try counts the samples between the first and the last row, which averages the rounding out.
  const samples = steps.reduce((sum, value) => sum + Math.round(value / step), 0);
  return (
    exactGrid(seconds, known[0], roundRate(1 / step, 0.02)) ??
    exactGrid(seconds, known[0], roundRate(samples / (known[known.length - 1] - known[0]), 1e-6))
  );
}

/** For stamps of a computer's clock: each near a whole number of steps after the one before. */
export function jitteredGrid(seconds: Float64Array, { warnings }: Reading): SampleGrid | undefined {
  const steps = differences(seconds);
  const rateHz = roundRate(1 / meanStep(steps), CLOCK_DRIFT);
  const near = steps.filter(
    (step) => Math.abs(step * rateHz - Math.round(step * rateHz)) < 0.4 && step * rateHz > 0.5,
  );
  if (!Number.isInteger(rateHz) || near.length < 0.9 * steps.length || steps.some(Number.isNaN))
    return undefined;
  const indices = new Int32Array(seconds.length);
  for (let i = 1; i < indices.length; i++) {
    // One late stamp is no gap: after a gap the next row is late as well.
    const omitted = Math.min(
      Math.round(steps[i - 1] * rateHz) - 1,
      Math.round((steps[i - 1] + (steps[i] ?? 1 / rateHz)) * rateHz) - 2,
    );
    checkLength(indices[i - 1] + 1 + omitted, rateHz);
    indices[i] = indices[i - 1] + 1 + Math.max(0, omitted);
    if (Math.abs(indices[i] / rateHz - (seconds[i] - seconds[0])) > 1 + (CLOCK_DRIFT * indices[i]) / rateHz)
      return undefined;
  }
  warnings.add(`Its time stamps are slightly uneven. The rows were read as samples at ${rateHz} Hz.`);
  return { rateHz, indices };
}

/** Puts uneven rows on a grid of the user's rate, each held until the next. */
export function heldSamples(seconds: Float64Array, values: Float64Array, rateHz: number): Float64Array {
  const rows = [...seconds.keys()].filter((i) => !Number.isNaN(seconds[i]));
  const position = (k: number): number => Math.round((seconds[rows[k]] - seconds[rows[0]]) * rateHz);
  checkLength(position(rows.length - 1) + 1, rateHz);
  const samples = new Float64Array(position(rows.length - 1) + 1).fill(NaN);
  rows.forEach((row, k) => {
    const isHeld = k + 1 < rows.length && seconds[rows[k + 1]] - seconds[row] <= LONGEST_HOLD_S;
    samples.fill(values[row], position(k), Math.max(position(k) + 1, isHeld ? position(k + 1) : 0));
  });
  return samples;
}

export function placeOnGrid(values: Float64Array, { indices }: SampleGrid, lead: number): Float64Array {
  const samples = new Float64Array(lead + indices.reduce((last, index) => Math.max(last, index), 0) + 1).fill(
    NaN,
  );
  indices.forEach((index, row) => {
    if (index >= 0) samples[lead + index] = values[row];
  });
  return samples;
}

/** Says what the grid made of the rows, and returns the number of omitted samples. */
export function reportGrid(grid: SampleGrid, rowNumbers: number[], reading: Reading): number {
  const placed = grid.indices.filter((index) => index >= 0);
  const repeats = placed.filter((index, i) => index === placed[i - 1]).length;
  const omitted = placed[placed.length - 1] + 1 - (placed.length - repeats);
  grid.rateHz = settleRate(grid.rateHz, reading);
  if (placed.length < grid.indices.length)
    reading.warnings.add(
      `Left out ${countOf(grid.indices.length - placed.length, 'row')} without a time, first row ${rowNumbers[grid.indices.indexOf(-1)]}.`,
    );
  if (repeats > 0)
    reading.warnings.add(`The time repeats in ${countOf(repeats, 'row')}; the later value was kept.`);
  if (omitted > 0)
    reading.warnings.add(
      `Rows are missing for ${formatDuration(omitted / grid.rateHz)} in all, which counts as lost signal.`,
    );
  return omitted;
}
