import { least } from 'd3-array';
import * as z from 'zod';
import type { NumberList } from '#shared/parameters/spec';
import { plainReason } from '#shared/reasons/declare';
import { isMissing, type Missing } from '#shared/reasons/reason';
import { whyUnusable, windowsOf, type AnalysedSubject } from '#shared/scores/analysed-subject';
import { inputsOf, UNFITTED, type Rule, type Score } from '#shared/scores/rule';
import { centreOf } from '#shared/signal/windows';
import { fitDiscriminant, type Discriminant, type Point } from '#shared/statistics/discriminant';
import { featureKey, pLabel, pValue } from '../coefficients';
import type { PleadersValues } from '../parameters';

type P = NumberList[number];

const COLLINEAR = plainReason('pleaders.collinear', 'The values of (c1, c2) lie on one line.');

export const discriminantSchema = z.object({
  weights: z.tuple([z.number(), z.number()]),
  offset: z.number(),
});

/** The paper's 0.25, or where that is not computed the smallest, which it found best. */
export function ruleP({ p }: PleadersValues): P {
  return p.includes(0.25) ? 0.25 : (least(p, pValue) ?? p[0]);
}

/** Of the last window: earlier sliding windows are further from birth than the paper allows. */
export function cumulantOf(subject: AnalysedSubject, cumulant: 'c1' | 'c2', p: P): Score | Missing {
  const window = windowsOf(subject, 'pleaders').at(-1);
  const value = window?.features?.[featureKey(cumulant, p)];
  return window && typeof value === 'number'
    ? { value, timeS: centreOf(window) }
    : { missing: whyUnusable(subject, 'pleaders') };
}

export function pleadersRules(values: PleadersValues): Rule[] {
  const p = ruleP(values);
  const cumulant = (key: 'c1' | 'c2'): Rule<Score, null> => ({
    ...UNFITTED,
    name: `pleaders.${featureKey(key, p)}`,
    label: `${key} (p = ${pLabel(p)})`,
    definition: `${key} of the last ${values.window} min of signal before ${values.until === 'end' ? 'the end' : 'the second stage'}.`,
    direction: 1,
    threshold: 'youden',
    features: [featureKey(key, p)],

    read: (subject) => cumulantOf(subject, key, p),
  });
  const fisher: Rule<{ point: Point; timeS?: number }, Discriminant> = {
    name: 'pleaders.fisher',
    label: 'p-leader discriminant',
    definition: `Fisher’s linear discriminant of (c1, c2) at p = ${pLabel(p)}, in within-group standard deviations.`,
    direction: 1,
    threshold: 'youden',
    headline: true,
    learnsOutcome: true,
    features: [featureKey('c1', p), featureKey('c2', p)],

    schema: discriminantSchema,
    read(subject) {
      const [c1, c2] = [cumulantOf(subject, 'c1', p), cumulantOf(subject, 'c2', p)];
      if (isMissing(c1)) return c1;
      return isMissing(c2) ? c2 : { point: [c1.value, c2.value], timeS: c1.timeS };
    },
    fit(examples) {
      const [cases, controls] = (['case', 'control'] as const).map((group) =>
        inputsOf(examples, group).map(({ point }) => point),
      );
      return fitDiscriminant(cases, controls) ?? { missing: COLLINEAR };
    },
    score: ({ point, timeS }, { weights, offset }) => ({
      value: weights[0] * point[0] + weights[1] * point[1] + offset,
      timeS,
    }),
  };
  return [fisher, cumulant('c1'), cumulant('c2')];
}
