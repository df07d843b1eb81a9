import type { Span } from './recording';

/** The same stretches of time, in order and with no overlap. Gaps of up to `pauseS` are closed. */
export function mergeSpans(spans: readonly Span[], pauseS = 0): Span[] {
  const merged: Span[] = [];
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start - last.end <= pauseS) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}
