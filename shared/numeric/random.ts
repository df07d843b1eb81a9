import { randomLcg, randomNormal } from 'd3-random';

/** Uniform on [0, 1). Functions that need chance take one of these, so that every run can be repeated. */
export type Random = () => number;

/** MurmurHash3's finaliser: a 32-bit integer with its bits mixed. */
export function fmix32(value: number): number {
  let h = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return (h ^ (h >>> 16)) >>> 0;
}

export function seededRandom(seed: number): Random {
  // Neighbouring seeds would start a linear generator on nearly the same number.
  return randomLcg(fmix32(seed + 1) / 2 ** 32);
}

export function standardNormal(random: Random): () => number {
  return randomNormal.source(random)(0, 1);
}
