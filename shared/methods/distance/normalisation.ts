import * as z from 'zod';
import type { Frozen, NormPlan } from '#shared/methods/method';
import { parameterValuesSchema } from '#shared/parameters/spec';
import { windowsOf } from '#shared/scores/analysed-subject';
import { setting } from '#shared/study/settings';
import type { DistanceValues } from './parameters';
import { featureDeviations, usableWindows, type FeatureVector } from './trajectory';

/** The standard deviation of each feature, by which D is scaled. */
export interface Normalisation {
  sd: FeatureVector;
  /** How many it was fitted on; 0 where the values were typed in. */
  recordings: number;
}

const positive = z.number().positive();
export const scaleSchema = z.object({ m: positive, sigma: positive, R: positive, h: positive });
const normalisationSchema = z.object({ sd: scaleSchema, recordings: z.number() });

/** Kept so that adding a recording changes no other's D. */
export const FROZEN_NORMALISATION = setting<Frozen<Normalisation> | null>(
  'distance.scale',
  normalisationSchema.extend({ parameters: parameterValuesSchema.optional() }).nullable(),
  null,
);

export const normalisation: NormPlan<DistanceValues, Normalisation> = {
  name: 'the normalisation of D',
  fit(subjects) {
    const all = subjects.map((subject) => windowsOf(subject, 'distance'));
    const recordings = all.filter((windows) => usableWindows(windows).length > 0).length;
    // A lone recording would be measured against its own spread.
    const sd = recordings > 1 ? featureDeviations(all.flat()) : null;
    return sd && { sd, recordings };
  },
  freezing: {
    setting: FROZEN_NORMALISATION,
    manifestKey: 'frozenScale',
    manifestCodec: z.codec(scaleSchema, normalisationSchema, {
      decode: (sd) => ({ sd, recordings: 0 }),
      encode: ({ sd }) => sd,
    }),
    methodsText: 'D was normalised by frozen standard deviations, which the manifest lists.',
  },
};
