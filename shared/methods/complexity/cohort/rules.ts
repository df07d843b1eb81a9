import { deviation, greatest } from 'd3-array';
import * as z from 'zod';
import { isMissing, type Missing } from '#shared/reasons/reason';
import { whyUnusable, windowsOf, type AnalysedSubject } from '#shared/scores/analysed-subject';
import { inputsOf, UNFITTED, type Rule, type Score } from '#shared/scores/rule';
import { centreOf } from '#shared/signal/windows';
import { bestPoint, rocCurve } from '#shared/statistics/roc';
import { ellipseScore, scoredWindows, type ScoredWindow } from '../ellipse';
import type { ComplexityValues } from '../parameters';

type Extremes = Record<'kappa' | 'theta', Score>;

const BOTH = ['kappa', 'theta'];

const cut = z.object({ threshold: z.number(), sd: z.number().positive() });
const cutsSchema = z.object({ kappa: cut, theta: cut });
type Cuts = z.infer<typeof cutsSchema>;

export function scoredWindowsOf(subject: AnalysedSubject, values: ComplexityValues): ScoredWindow[] {
  return scoredWindows(windowsOf(subject, 'complexity'), values);
}

/** The window with the largest score on an ellipse of shape ρ. */
export function peakWindow(windows: readonly ScoredWindow[], rho: number): ScoredWindow | undefined {
  return greatest(windows, ({ kappa, theta }) => ellipseScore(kappa, theta, rho));
}

export function complexityRules(values: ComplexityValues): Rule[] {
  const span = `over the last ${values.span} min`;
  const largest = (subject: AnalysedSubject, valueOf: (window: ScoredWindow) => number): Score | Missing => {
    const peak = greatest(scoredWindowsOf(subject, values), valueOf);
    return peak
      ? { value: valueOf(peak), timeS: centreOf(peak) }
      : { missing: whyUnusable(subject, 'complexity') };
  };
  const single = (
    key: string,
    label: string,
    what: string,
    valueOf: (window: ScoredWindow) => number,
  ): Rule<Score, null> => ({
    ...UNFITTED,
    name: `complexity.${key}`,
    label,
    definition: `The largest ${what} ${span}.`,
    features: key === 'ellipse' ? BOTH : [key],
    direction: 1,
    threshold: 'full-sensitivity',
    read: (subject) => largest(subject, valueOf),
  });
  const kappa = single('kappa', 'Largest |κ|', '|κ|', (window) => Math.abs(window.kappa));
  const theta = single('theta', 'Largest θ', 'θ', (window) => window.theta);

  const joint = (word: 'or' | 'and'): Rule<Extremes, Cuts> => ({
    name: `complexity.${word}`,
    label: `|κ| ${word.toUpperCase()} θ`,
    definition: `The ${word === 'or' ? 'larger' : 'smaller'} of the margins, in standard deviations, by which the largest |κ| and θ pass their own thresholds.`,
    direction: 1,
    threshold: 0,
    features: BOTH,
    learnsOutcome: true,
    schema: cutsSchema,
    read(subject) {
      const [first, second] = [kappa.read(subject), theta.read(subject)];
      if (isMissing(first)) return first;
      return isMissing(second) ? second : { kappa: first, theta: second };
    },
    fit(examples) {
      const cutOf = (key: keyof Extremes): Cuts['kappa'] => {
        const [cases, controls] = (['case', 'control'] as const).map((group) =>
          inputsOf(examples, group).map((extremes) => extremes[key].value),
        );
        const { threshold } = bestPoint(rocCurve({ cases, controls }), 'full-sensitivity');
        return { threshold, sd: deviation([...cases, ...controls]) || 1 };
      };
      return { kappa: cutOf('kappa'), theta: cutOf('theta') };
    },
    score(extremes, cuts) {
      const [first, second] = (['kappa', 'theta'] as const).map((key) => ({
        value: (extremes[key].value - cuts[key].threshold) / cuts[key].sd,
        timeS: extremes[key].timeS,
      }));
      return first.value > second.value === (word === 'or') ? first : second;
    },
  });

  const ellipse = single('ellipse', 'Complexity ellipse', `√(θ² + (${values.rho}κ)²)`, ({ score }) => score);
  const byWindow: Rule['byWindow'] = (subject) =>
    windowsOf(subject, 'complexity').map((window) => scoredWindows([window], values).at(0)?.score ?? null);
  return [{ ...ellipse, headline: true, byWindow }, kappa, theta, joint('or'), joint('and')];
}
