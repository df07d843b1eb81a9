import { max, mean } from 'd3-array';
import type { ResultWindow } from '#shared/methods/method';
import { centreOf } from '#shared/signal/windows';

const SUMMARIES: Record<'mean' | 'highest', (values: number[]) => number | undefined> = {
  mean,
  highest: max,
};
/** Areas and ranges have long tails. */
const TRANSFORMS = { none: (value: number) => value, root: Math.sqrt };

interface ModelFeature {
  key: string;
  label: string;
  method: string;
  feature: string;
  /** Another feature of the same window, by which it is divided. */
  per?: string;
  /** It sums up the windows centred this close to the end of the last usable one; 0 means that window alone. */
  minutes: number;
  summary: keyof typeof SUMMARIES;
  transform: keyof typeof TRANSFORMS;
}

function feature(
  name: string,
  label: string,
  minutes: number,
  {
    summary = 'mean',
    transform = 'none',
    per,
  }: Partial<Pick<ModelFeature, 'summary' | 'transform' | 'per'>> = {},
): ModelFeature {
  const dot = name.indexOf('.');
  return {
    key: name + (per ? `/${per}` : '') + (minutes > 0 ? `.${summary}${minutes}` : ''),
    label: minutes > 0 ? `${label}, last ${minutes} min` : label,
    method: name.slice(0, dot),
    feature: name.slice(dot + 1),
    per,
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
  feature('morphology.dec_area', 'Area of a deceleration', 60, { per: 'dec_count', transform: 'root' }),
  feature('morphology.dec_lag', 'Deceleration lag', 60),
  feature('morphology.contraction_count', 'Contractions', 30),
  feature('complexity.kappa', 'κ, last window', 0),
  feature('distance.h', 'h, last window', 0),
  feature('distance.R', 'R, last window', 0),
];

export function modelFeaturesOf(windowsOf: (method: string) => readonly ResultWindow[]): (number | null)[] {
  return MODEL_FEATURES.map(({ method, feature, per, minutes, summary, transform }) => {
    const valueOf = ({ features }: ResultWindow): number =>
      (features?.[feature] ?? NaN) / (per ? (features?.[per] ?? NaN) : 1);
    const usable = windowsOf(method).filter((window) => Number.isFinite(valueOf(window)));
    const last = usable.at(-1);
    if (!last) return null;
    const recent = usable.filter((window) => window === last || centreOf(window) >= last.end - 60 * minutes);
    return TRANSFORMS[transform](SUMMARIES[summary](recent.map(valueOf)) ?? NaN);
  });
}
