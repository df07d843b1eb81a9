import { CUES, type Cues, type RateEventKind } from './excursions';

export type ScoreWeights = Record<RateEventKind, Cues>;

/**
 * Ridge logistic regression on the expert consensus of 44 FHRMA recordings (Boudet, Houzé de l'Aulnoit et al.,
 * 2019). test/validation/morphology.ts fits them again, and fails if they differ.
 */
export const WEIGHTS: ScoreWeights = {
  deceleration: {
    constant: 0.24,
    height: 1.51,
    length: -0.99,
    timeFar: 0.77,
    timeFarFromSupple: 0.38,
    prominence: 0.54,
    roughness: -2.22,
    oppositeBeside: 0.04,
    oppositeAround: -0.35,
    lost: -2.73,
  },
  acceleration: {
    constant: 2.09,
    height: -0.46,
    length: -1.09,
    timeFar: 1.33,
    timeFarFromSupple: 0.51,
    prominence: 1.0,
    roughness: -0.74,
    oppositeBeside: -0.94,
    oppositeAround: -0.63,
    lost: -1.18,
  },
};

/** The estimated chance, 0…1, that experts would mark an excursion with these cues. */
export function scoreOf(cues: Cues, weights: Cues): number {
  return 1 / (1 + Math.exp(-CUES.reduce((total, cue) => total + weights[cue] * cues[cue], 0)));
}
