import { CUES, type Cues, type RateEventKind } from './excursions';

export type ScoreWeights = Record<RateEventKind, Cues>;

/**
 * Ridge logistic regression on the expert consensus of 44 FHRMA recordings (Boudet, Houzé de l'Aulnoit et al.,
 * 2019). test/validation/morphology.ts fits them again, and fails if they differ.
 */
export const WEIGHTS: ScoreWeights = {
  deceleration: {
    constant: 0.28,
    height: 1.18,
    length: -0.94,
    timeFar: 0.8,
    timeFarFromSupple: 0.39,
    prominence: 0.57,
    roughness: -1.93,
    oppositeBeside: -0.01,
    oppositeAround: -0.36,
    lost: -1.91,
  },
  acceleration: {
    constant: 2.13,
    height: -0.4,
    length: -0.86,
    timeFar: 1.18,
    timeFarFromSupple: 0.55,
    prominence: 0.82,
    roughness: -0.33,
    oppositeBeside: -0.93,
    oppositeAround: -0.68,
    lost: -0.72,
  },
};

/** The estimated chance, 0…1, that experts would mark an excursion with these cues. */
export function scoreOf(cues: Cues, weights: Cues): number {
  return 1 / (1 + Math.exp(-CUES.reduce((total, cue) => total + weights[cue] * cues[cue], 0)));
}
