import { range } from 'd3-array';
import { makeStudy } from './make-study';

/** A study of short simulated labours, S1, S2, …: acidotic ones with a pH of 7.00, then healthy ones with 7.35. */
export function makeCohortStudy(cases, controls, { firstSeed = 1, edits = [] } = {}) {
  const entries = range(cases + controls).map((i) => ({
    seed: firstSeed + i,
    minutes: 31,
    course: i < cases ? 'acidotic' : 'healthy',
    clinical: { ph: i < cases ? 7 : 7.35 },
  }));
  return makeStudy(entries, edits);
}
