import { sum } from 'd3-array';
import type { Span } from '#shared/signal/recording';

const BLOCK_S = 300;

/** The part of the trace that was analysed, and how much of it cleaning kept. */
export interface Coverage extends Span {
  /** The seconds kept in each block of 5 minutes, counted back from the end. */
  keptS: number[];
}

/** A point lasts until the next one. */
export function coverageOf(times: Float64Array, isKept: (point: number) => boolean, span: Span): Coverage {
  const keptS = new Float64Array(Math.ceil((span.end - span.start) / BLOCK_S));
  for (let i = 0; i < times.length; i++) {
    const until = i + 1 < times.length ? times[i + 1] : span.end;
    if (isKept(i))
      keptS[Math.min(keptS.length - 1, Math.floor((span.end - until) / BLOCK_S))] += until - times[i];
  }
  return { ...span, keptS: Array.from(keptS, (seconds) => Number(seconds.toFixed(3))) };
}

/** The share that was kept up to `untilS`, taking a block that it cuts as even. Null before the start. */
export function keptShare({ start, end, keptS }: Coverage, untilS = end): number | null {
  const stopS = Math.min(untilS, end);
  if (stopS <= start) return null;
  const kept = sum(keptS, (seconds, block) => {
    const to = end - block * BLOCK_S;
    const from = Math.max(start, to - BLOCK_S);
    return to <= stopS ? seconds : (seconds * Math.max(0, stopS - from)) / (to - from);
  });
  return Math.min(1, kept / (stopS - start));
}
