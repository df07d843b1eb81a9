import { greatest } from 'd3-array';
import type { ResultWindow } from '#shared/analysis/result';
import type { Span } from '#shared/signal/recording';
import { centreOf } from '#shared/signal/windows';
import type { ComplexityValues } from './parameters';

export type EllipseRule = Pick<ComplexityValues, 'rho' | 'radius' | 'span'>;

export interface ScoredWindow extends Span {
  kappa: number;
  theta: number;
  score: number;
  /** M − m: 0 for the recording's last window. Skipped windows count. */
  windowsBeforeEnd: number;
}

export interface EllipseAlarm {
  /** The window m* with the largest score, which is the recording's score. */
  peak: ScoredWindow;
  /** The first window beyond the ellipse, known at its end; null where all are safe. */
  firstCrossing: ScoredWindow | null;
}

export function ellipseScore(kappa: number, theta: number, rho: number): number {
  return Math.hypot(theta, rho * kappa);
}

/** The windows that have κ and θ and are centred within `span` minutes of the last window's end. */
export function scoredWindows(
  windows: readonly ResultWindow[],
  { rho, span }: Omit<EllipseRule, 'radius'>,
): ScoredWindow[] {
  const sinceS = (windows.at(-1)?.end ?? 0) - 60 * span;
  const scored: ScoredWindow[] = [];
  windows.forEach((window, index) => {
    const { start, end, features } = window;
    const { kappa = null, theta = null } = features ?? {};
    if (kappa === null || theta === null || centreOf(window) < sinceS) return;
    const windowsBeforeEnd = windows.length - 1 - index;
    scored.push({ start, end, kappa, theta, score: ellipseScore(kappa, theta, rho), windowsBeforeEnd });
  });
  return scored;
}

/** Null where the span holds no usable window. */
export function ellipseAlarm(windows: readonly ResultWindow[], rule: EllipseRule): EllipseAlarm | null {
  const scored = scoredWindows(windows, rule);
  const peak = greatest(scored, ({ score }) => score);
  return peak ? { peak, firstCrossing: scored.find(({ score }) => score > rule.radius) ?? null } : null;
}
