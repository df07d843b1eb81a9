import { NO_SIGNAL, shortSignal, sparseWindow } from '#shared/reasons/of-results';
import type { Reason } from '#shared/reasons/reason';
import type { Span } from './recording';
import type { Grid } from './resample';

export interface WindowSpan extends Span {
  /** Share of the window's samples that were measured, 0…1. */
  measured: number;
  /** Why the window has no features. */
  skipped?: Reason;
}

export interface GridWindow extends WindowSpan {
  /** Index of its first sample in the grid. */
  offset: number;
}

/** A method's grid, and its windows of `size` samples. */
export interface WindowLayout {
  grid: Grid;
  size: number;
  windows: GridWindow[];
}

export function countOnes(flags: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let n = from; n < to; n++) count += flags[n];
  return count;
}

/** Windows of `size` samples every `hop`, oldest first, anchored on the end because birth is the reference. */
export function layWindows(grid: Grid, size: number, hop: number, minMeasured: number): GridWindow[] {
  const windows: GridWindow[] = [];
  const lastOffset = grid.values.length - size;
  // The measured samples from the last offset to before `end`.
  let count = 0;
  let end = 0;
  for (let offset = lastOffset % hop; lastOffset >= 0 && offset <= lastOffset; offset += hop) {
    count = offset < end ? count - countOnes(grid.measured, offset - hop, offset) : 0;
    count += countOnes(grid.measured, Math.max(offset, end), (end = offset + size));
    const start = grid.startS + offset / grid.rateHz;
    const window: GridWindow = { offset, start, end: start + size / grid.rateHz, measured: count / size };
    if (window.measured < minMeasured) window.skipped = sparseWindow({ least: minMeasured });
    windows.push(window);
  }
  return windows;
}

/** Why `layWindows` found no window. */
export function noWindowReason({ values, rateHz }: Grid, size: number): Reason {
  if (values.length === 0) return NO_SIGNAL;
  return shortSignal({ own: { signalS: values.length / rateHz, windowS: size / rateHz } });
}

/** Index of the window whose centre is nearest to `timeS`; −1 where there is none. */
export function nearestWindow(windows: readonly Span[], timeS: number): number {
  let best = -1;
  const distance = (index: number): number => Math.abs(centreOf(windows[index]) - timeS);
  for (let i = 0; i < windows.length; i++) if (best < 0 || distance(i) < distance(best)) best = i;
  return best;
}

export function centreOf({ start, end }: Span): number {
  return (start + end) / 2;
}
