import { mean, median } from 'd3-array';
import * as z from 'zod';
import { plainReason } from '#shared/reasons/declare';
import type { Missing } from '#shared/reasons/reason';
import { whyUnusable, windowsOf, type AnalysedSubject } from '#shared/scores/analysed-subject';
import { UNFITTED, type Rule, type Score } from '#shared/scores/rule';
import { fitRule } from '#shared/scores/scoring';
import { centreOf } from '#shared/signal/windows';
import {
  exponentsOf,
  fitGaussian,
  subjectScore,
  usableExponents,
  windowScore,
  type Exponents,
  type Gaussian,
  type HealthyDomain,
} from '../healthy-domain';
import type { ScatteringValues } from '../parameters';

/** With fewer FIGO-TN subjects than this, the controls are the reference. */
const FEWEST_REFERENCE_SUBJECTS = 3;

const NO_GAUSSIAN = plainReason(
  'scattering.no-gaussian',
  'The windows of the reference group are too few or too alike to fit a Gaussian.',
);

const pair = z.tuple([z.number(), z.number()]);
export const domainSchema = z.object({
  mean: pair,
  covariance: z
    .tuple([pair, pair])
    .refine(([[xx, xy], [, yy]]) => xx > 0 && xx * yy > xy * xy, 'must be positive definite'),
  reference: z.enum(['FIGO-TN', 'controls']),
});
export type Domain = Gaussian & Pick<z.infer<typeof domainSchema>, 'reference'>;

/** The median of a feature over the subject's last `count` windows that have it. */
export function lastMedian(subject: AnalysedSubject, key: string, count: number): Score | Missing {
  const last = windowsOf(subject, 'scattering')
    .filter(({ features }) => typeof features?.[key] === 'number')
    .slice(-count);
  const value = median(last, ({ features }) => features?.[key]);
  return value === undefined
    ? { missing: whyUnusable(subject, 'scattering') }
    : { value, timeS: centreOf(last[last.length - 1]), measured: mean(last, ({ measured }) => measured) };
}

export function domainRule(count: number): Rule<{ points: Exponents[]; timeS: number }, Domain> {
  return {
    name: 'scattering.domain',
    label: 'Healthy Domain',
    definition: `The median, over the last ${count} usable windows, of the Mahalanobis distance of (z1, z2(2)) from the reference group.`,
    direction: 1,
    threshold: 'mcc',
    headline: true,
    learnsOutcome: true,
    features: ['z1', 'z2_2'],

    schema: domainSchema,
    read(subject) {
      const windows = windowsOf(subject, 'scattering');
      const last = windows.filter(exponentsOf).at(-1);
      return last
        ? { points: usableExponents(windows), timeS: centreOf(last) }
        : { missing: whyUnusable(subject, 'scattering') };
    },
    fit(examples) {
      const normal = examples.filter(({ subject }) => subject.figoGroup === 'FIGO-TN');
      const reference = normal.length >= FEWEST_REFERENCE_SUBJECTS ? 'FIGO-TN' : 'controls';
      const members =
        reference === 'FIGO-TN' ? normal : examples.filter(({ subject }) => subject.group === 'control');
      const gaussian = fitGaussian(members.flatMap(({ input }) => input.points));
      return gaussian ? { ...gaussian, reference } : { missing: NO_GAUSSIAN };
    },
    score: ({ points, timeS }, domain) => ({ value: subjectScore(domain, points, count) ?? 0, timeS }),
    byWindow: (subject, domain) =>
      windowsOf(subject, 'scattering').map((window) => {
        const point = exponentsOf(window);
        return point ? windowScore(domain, point) : null;
      }),
  };
}

/** As the Cohort view has it. */
export function fitHealthyDomain(
  subjects: readonly AnalysedSubject[],
  { K }: ScatteringValues,
): HealthyDomain | null {
  const { fitted, threshold } = fitRule(domainRule(K), subjects);
  if (threshold === null) return null;
  const { mean, covariance } = domainSchema.parse(fitted);
  return { mean, covariance, level: threshold };
}

export function scatteringRules({ K }: ScatteringValues): Rule[] {
  const exponent = (key: string, label: string): Rule<Score, null> => ({
    ...UNFITTED,
    name: `scattering.${key}`,
    label,
    definition: `The median of ${label} over the last ${K} usable windows.`,
    direction: 1,
    threshold: 'mcc',
    features: [key],

    read: (subject) => lastMedian(subject, key, K),
  });
  return [domainRule(K), exponent('z1', 'z1'), exponent('z2_2', 'z2(2)')];
}
