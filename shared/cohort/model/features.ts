import { max, mean, min } from 'd3-array';
import type { ResultWindow } from '#shared/methods/method';
import { centreOf } from '#shared/signal/windows';

const SUMMARIES: Record<'mean' | 'lowest' | 'highest', (values: number[]) => number | undefined> = {
  mean,
  lowest: min,
  highest: max,
};
/** Areas and amplitudes have long tails. */
const TRANSFORMS = { none: (value: number) => value, root: Math.sqrt, log: Math.log };

interface ModelFeature {
  key: string;
  label: string;
  method: string;
  feature: string;
  /** It sums up the windows centred this close to the end of the last usable one; 0 means that window alone. */
  minutes: number;
  summary: keyof typeof SUMMARIES;
  transform: keyof typeof TRANSFORMS;
}

function feature(
  name: string,
  label: string,
  minutes: number,
  { summary = 'mean', transform = 'none' }: Partial<Pick<ModelFeature, 'summary' | 'transform'>> = {},
): ModelFeature {
  const dot = name.indexOf('.');
  return {
    key: minutes > 0 ? `${name}.${summary}${minutes}` : name,
    label: minutes > 0 ? `${label}, last ${minutes} min` : label,
    method: name.slice(0, dot),
    feature: name.slice(dot + 1),
    minutes,
    summary,
    transform,
  };
}

/**
 * The candidates of the combined model. None reads a clinical value, the signal loss or the duration. The list
 * was drawn up after looking at CTU-UHB; docs/cohort.md counts the lists tried, so add to that count with any change.
 */
export const MODEL_FEATURES: ModelFeature[] = [
  feature('morphology.baseline_range', 'Baseline range', 60, { transform: 'root' }),
  feature('morphology.baseline_max', 'Highest baseline', 60, { summary: 'highest' }),
  feature('morphology.dec_area', 'Deceleration area', 60, { transform: 'root' }),
  feature('morphology.dec_lag', 'Deceleration lag', 60),
  feature('morphology.contraction_count', 'Contractions', 30),
  feature('complexity.kappa', 'κ, last window', 0),
  feature('distance.h', 'h, last window', 0),
  feature('distance.R', 'R, last window', 0),
];

export function modelFeaturesOf(windowsOf: (method: string) => readonly ResultWindow[]): (number | null)[] {
  return MODEL_FEATURES.map(({ method, feature, minutes, summary, transform }) => {
    const usable = windowsOf(method).filter(({ features }) => typeof features?.[feature] === 'number');
    const last = usable.at(-1);
    const recent = usable.filter(
      (window) => window === last || centreOf(window) >= (last?.end ?? 0) - 60 * minutes,
    );
    const value = TRANSFORMS[transform](
      SUMMARIES[summary](recent.map(({ features }) => features?.[feature] ?? NaN)) ?? NaN,
    );
    return Number.isFinite(value) ? value : null;
  });
}
