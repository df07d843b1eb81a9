import { shuffler } from 'd3-array';
import type { Random } from '#shared/numeric/random';

/** Indices of subjects. */
export interface Split {
  training: number[];
  heldOut: number[];
}

/** In the order of their first members. */
function membersOfUnits(indices: number[], units: readonly (number | null)[]): number[][] {
  const byUnit = new Map<number, number[]>();
  for (const i of indices) {
    const unit = units[i] ?? -1 - i;
    const members = byUnit.get(unit);
    if (members) members.push(i);
    else byUnit.set(unit, [i]);
  }
  return [...byUnit.values()];
}

/**
 * Each subject is held out once, and cases and controls are each spread as evenly as they can be. Subjects with the same
 * number in `units`, such as a matched set, stay in one fold.
 */
export function stratifiedSplits(
  isCase: readonly boolean[],
  folds: number,
  random: Random,
  units: readonly (number | null)[] = [],
): Split[] {
  const indices = isCase.map((_, index) => index);
  const together = membersOfUnits(indices, units);
  const withCase = together.filter((members) => members.some((i) => isCase[i]));
  const withoutCase = together.filter((members) => !members.some((i) => isCase[i]));
  const dealt = shuffler(random)(withCase).concat(shuffler(random)(withoutCase));
  const foldOf = new Array<number>(isCase.length);
  dealt.forEach((members, place) => members.forEach((index) => (foldOf[index] = place % folds)));
  return Array.from({ length: folds }, (_, fold) => ({
    training: indices.filter((index) => foldOf[index] !== fold),
    heldOut: indices.filter((index) => foldOf[index] === fold),
  }));
}
