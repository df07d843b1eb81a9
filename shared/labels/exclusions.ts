import * as z from 'zod';
import { isRepeat } from '#shared/study/readings';
import { setting } from '#shared/study/settings';
import { RESTORED, type Mark } from './kinds';

const choicesSchema = z.array(z.object({ annotator: z.string(), counts: z.boolean() }));
type Choices = z.infer<typeof choicesSchema>;

/** Whose exclusions and restorations count in the study's analyses. A merge enters a newcomer's as not counting. */
export const EXCLUSION_CHOICES = setting('team.exclusions', choicesSchema, []);

/** Whether a mark would change which signal is analysed. */
export const overrules = ({ excluded, kind }: Mark): boolean => excluded || kind === RESTORED;

export function isCounted(name: string, choices: Choices): boolean {
  return !isRepeat(name) && (choices.find(({ annotator }) => annotator === name)?.counts ?? true);
}

export function withChoices(choices: Choices, names: readonly string[], counts: boolean): Choices {
  return [
    ...choices.filter(({ annotator }) => !names.includes(annotator)),
    ...names.map((annotator) => ({ annotator, counts })),
  ];
}
