import { rollup } from 'd3-array';
import * as z from 'zod';
import { countOf } from '#shared/format';
import { naturalOrder } from '#shared/natural-order';
import { setting } from '#shared/study/settings';
import type { CohortDefinition } from './definition';
import type { Pair } from './matching';

/** Going back to one of this many earlier ways of matching gives its draw back. */
const MOST_DRAWS = 8;
const MOST_NAMED = 8;

const pairs = z.array(z.tuple([z.string(), z.string()]));

const drawSchema = z.object({
  /** From `designOf`. */
  design: z.number(),
  /** Every pair that was ever drawn, oldest first. So taking a change back gives the sets back that it touched. */
  drawn: pairs,
  /** Those in use. */
  pairs,
  /** The cases whose sets the last change touched. */
  redrawn: z.array(z.string()),
});
export type Draw = z.infer<typeof drawSchema>;

/** The latest first. */
export const DRAWS = setting('cohort.draws', z.array(drawSchema), []);

/**
 * A digest (FNV-1a) of what a draw is for. Other rules get a draw of their own: controls kept from a narrower
 * rule would be no sample of the wider one.
 */
function designOf({ caseRule, controlRule, matching }: CohortDefinition): number {
  const on = matching?.on.map(({ field, tolerance }) => [field, tolerance]);
  const text = JSON.stringify([caseRule, controlRule, matching?.controlsPerCase, matching?.seed, on]);
  let digest = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) digest = Math.imul(digest ^ text.charCodeAt(i), 0x01000193);
  return digest >>> 0;
}

export function drawFor(draws: readonly Draw[], definition: CohortDefinition): Draw | undefined {
  const wanted = designOf(definition);
  return draws.find(({ design }) => design === wanted);
}

function setsOf(some: readonly Pair[]): Map<string, string> {
  return rollup(
    some,
    (set) => JSON.stringify(set.map(([control]) => control).sort()),
    ([, itsCase]) => itsCase,
  );
}

/** The draws with the present one kept among them; null where it is already. */
export function withDraw(
  draws: readonly Draw[],
  definition: CohortDefinition,
  present: Pair[],
): Draw[] | null {
  const earlier = drawFor(draws, definition);
  const [before, after] = [setsOf(earlier?.pairs ?? []), setsOf(present)];
  const touched = [...new Set([...before.keys(), ...after.keys()])].filter(
    (id) => before.get(id) !== after.get(id),
  );
  if (touched.length === 0) return null;
  const known = new Set(earlier?.drawn.map((pair) => JSON.stringify(pair)));
  const draw = {
    design: designOf(definition),
    drawn: [...(earlier?.drawn ?? []), ...present.filter((pair) => !known.has(JSON.stringify(pair)))],
    pairs: present,
    redrawn: earlier ? touched.sort(naturalOrder) : [],
  };
  return [draw, ...draws.filter((other) => other !== earlier)].slice(0, MOST_DRAWS);
}

export function describeRedraw({ redrawn }: Draw, most = MOST_NAMED): string {
  const more = redrawn.length > most ? ` and ${redrawn.length - most} more` : '';
  return `${countOf(redrawn.length, 'matched set')} changed: ${redrawn.length === 1 ? 'that of case' : 'those of cases'} ${redrawn.slice(0, most).join(', ')}${more}. All others are as they were drawn.`;
}
