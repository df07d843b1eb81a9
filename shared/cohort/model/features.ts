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

/** The candidates of the combined model. None reads a clinical value, the signal loss or the duration. */
export const MODEL_FEATURES: ModelFeature[] = [
  feature('morphology.baseline_min', 'Lowest baseline', 30, { summary: 'lowest' }),
  feature('morphology.baseline_max', 'Highest baseline', 30, { summary: 'highest' }),
  feature('morphology.dec_area', 'Deceleration area', 30, { transform: 'root' }),
  feature('morphology.dec_area', 'Deceleration area', 60, { transform: 'root' }),
  feature('morphology.acc_area', 'Acceleration area', 30, { transform: 'root' }),
  feature('morphology.stv', 'Short-term variability', 30, { transform: 'log' }),
  feature('morphology.ltv', 'Long-term variability', 30, { transform: 'log' }),
  feature('morphology.prsa_dc', 'Deceleration capacity', 30, { transform: 'log' }),
  feature('morphology.contraction_count', 'Contractions', 60),
  feature('morphology.sampen', 'Sample entropy', 30),
  feature('complexity.kappa', 'κ', 30),
  feature('complexity.theta', 'θ', 30),
  feature('scattering.z1', 'z1', 30),
  feature('scattering.z2_2', 'z2(2)', 30),
  feature('pleaders.c1_p0.25', 'c1 (p = 0.25)', 0),
  feature('pleaders.c2_p0.25', 'c2 (p = 0.25)', 0),
  feature('distance.m', 'm, last window', 0),
  feature('distance.sigma', 'σ, last window', 0, { transform: 'log' }),
  feature('distance.R', 'R, last window', 0),
  feature('distance.h', 'h, last window', 0),
  feature('distance.h', 'h', 60),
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
