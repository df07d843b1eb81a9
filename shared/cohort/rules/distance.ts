import { greatest } from 'd3-array';
import { z } from 'zod';
import type { FeatureKey } from '#shared/methods/distance/coefficients';
import { FEATURES } from '#shared/methods/distance/features';
import type { DistanceValues } from '#shared/methods/distance/parameters';
import {
  featureDeviations,
  trajectoryOf,
  usableWindows,
  type FeatureVector,
  type Trajectory,
} from '#shared/methods/distance/rules';
import { centreOf } from '#shared/signal/windows';
import { whyUnusable, windowsOf, type AnalysedSubject } from '../analysed-subject';
import { UNFITTED, type Rule, type Score } from './rule';

const sd = z.number().positive();
export const scaleSchema = z.object({ m: sd, sigma: sd, R: sd, h: sd });

export function subjectTrajectory(subject: AnalysedSubject, scale: FeatureVector): Trajectory | null {
  return trajectoryOf(windowsOf(subject, 'distance'), scale, subject.referenceS);
}

/** For each run of consecutive windows after the reference, the level that D stays at or above throughout. */
function heldLevels({ reference, points }: Trajectory, run: number): Score[] {
  return points.flatMap((first, i) => {
    if (first.index <= reference.index || points[i + run - 1]?.index !== first.index + run - 1) return [];
    return { value: Math.min(...points.slice(i, i + run).map(({ D }) => D)), timeS: centreOf(first) };
  });
}

/** A `frozen` scale takes the place of the one that would be fitted. */
export function distanceRules({ threshold, run }: DistanceValues, frozen: FeatureVector | null): Rule[] {
  const onTrajectory = (
    candidates: (trajectory: Trajectory) => Score[],
  ): Pick<Rule<AnalysedSubject, FeatureVector>, 'direction' | 'schema' | 'read' | 'fit' | 'score'> => ({
    direction: 1,
    schema: scaleSchema,
    read: (subject) =>
      usableWindows(windowsOf(subject, 'distance')).length > 0
        ? subject
        : { missing: whyUnusable(subject, 'distance') },
    fit: (examples) =>
      frozen ??
      featureDeviations(examples.flatMap(({ subject }) => windowsOf(subject, 'distance'))) ?? {
        missing: 'The windows are too few or too alike to normalise the four features.',
      },
    score(subject, scale) {
      const trajectory = subjectTrajectory(subject, scale);
      return greatest(trajectory ? candidates(trajectory) : [], ({ value }) => value) ?? { value: 0 };
    },
  });
  const last = (key: FeatureKey, direction: 1 | -1): Rule<Score, null> => ({
    ...UNFITTED,
    name: `distance.${key}`,
    label: `Last ${FEATURES[key].label}`,
    definition: `${FEATURES[key].label} of the last usable window.`,
    direction,
    threshold: 'youden',
    read(subject) {
      const window = usableWindows(windowsOf(subject, 'distance')).at(-1);
      return window
        ? { value: window.vector[key], timeS: centreOf(window) }
        : { missing: whyUnusable(subject, 'distance') };
    },
  });
  return [
    {
      ...onTrajectory(({ points }) => points.map((point) => ({ value: point.D, timeS: centreOf(point) }))),
      name: 'distance.D',
      label: 'Largest D',
      definition: 'The largest distance D from the recording’s reference window.',
      threshold: 'youden',
    },
    {
      ...onTrajectory((trajectory) => heldLevels(trajectory, run)),
      name: 'distance.sentinel',
      label: 'Distance sentinel',
      definition: `The highest level that D holds for ${run} consecutive windows; 0 where there are not so many.`,
      threshold,
      headline: true,
    },
    last('m', -1),
    last('sigma', 1),
    last('R', -1),
    { ...last('h', -1), label: 'Last entropy rate h', headline: true },
  ];
}
