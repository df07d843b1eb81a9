import { shuffler } from 'd3-array';
import type { Random } from '#shared/numeric/random';

/** Indices of subjects. */
export interface Split {
  training: number[];
  heldOut: number[];
}

/** Each subject is held out once, and cases and controls are each spread as evenly as they can be. */
export function stratifiedSplits(isCase: readonly boolean[], folds: number, random: Random): Split[] {
  const indices = isCase.map((_, index) => index);
  const dealt = [true, false].flatMap((group) =>
    shuffler(random)(indices.filter((i) => isCase[i] === group)),
  );
  const foldOf = new Array<number>(isCase.length);
  dealt.forEach((index, place) => (foldOf[index] = place % folds));
  return Array.from({ length: folds }, (_, fold) => ({
    training: indices.filter((index) => foldOf[index] !== fold),
    heldOut: indices.filter((index) => foldOf[index] === fold),
  }));
}
