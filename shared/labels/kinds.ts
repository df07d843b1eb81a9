import * as z from 'zod';
import { setting } from '#shared/study/settings';
import type { Row } from '#shared/study/tables';

export type Mark = Row<'marks'>;

export const DECELERATION_FLAGS = ['deep', 'complicated'] as const;

const markKindSchema = z.object({
  name: z.string().min(1).max(200),
  /** The trace that it is drawn on. */
  channel: z.enum(['fetal', 'uterine']),
  /** A lower-case letter, or empty. */
  key: z.string().max(1),
});
export type MarkKind = z.infer<typeof markKindSchema>;

/** The kind of mark that overrules cleaning: what it removed there is analysed after all. */
export const RESTORED = 'restored signal';

export const BUILT_IN_KINDS: MarkKind[] = [
  { name: 'deceleration', channel: 'fetal', key: 'd' },
  { name: 'acceleration', channel: 'fetal', key: 'a' },
  { name: 'contraction', channel: 'uterine', key: 'c' },
  { name: 'artefact', channel: 'fetal', key: 'x' },
  { name: 'note', channel: 'fetal', key: 'n' },
  { name: 'baseline', channel: 'fetal', key: 'b' },
  { name: RESTORED, channel: 'fetal', key: '' },
];

const KIND_SERIES = new Map(
  Object.entries({
    deceleration: 5,
    acceleration: 2,
    contraction: 0,
    baseline: 0,
    artefact: 6,
    note: 4,
    [RESTORED]: 6,
  }),
);
/** Variable and late, the commonest and the gravest, are the two that differ most. */
const TYPE_SERIES = new Map<string | null, number>(
  Object.entries({ early: 4, variable: 0, late: 1, prolonged: 3 }),
);
/** The users' own kinds take these in turn. */
const OWN_SERIES = [3, 4];

/** Which of a theme's `series` colours a mark has, on the screen and in print. */
export function seriesOfMark(
  { kind, type }: Pick<Mark, 'kind' | 'type'>,
  kinds: readonly MarkKind[] = BUILT_IN_KINDS,
): number {
  const ofType = kind === 'deceleration' ? TYPE_SERIES.get(type) : undefined;
  const own = kinds.findIndex(({ name }) => name === kind) - BUILT_IN_KINDS.length;
  return ofType ?? KIND_SERIES.get(kind) ?? OWN_SERIES[Math.max(0, own) % OWN_SERIES.length];
}

/** The kinds that users added to the study. */
export const OWN_KINDS = setting('labels.kinds', z.array(markKindSchema), []);

/** "late deceleration, deep". */
export function describeMark({ kind, type, flags }: Pick<Mark, 'kind' | 'type' | 'flags'>): string {
  return [type ? `${type} ${kind}` : kind, ...flags].join(', ');
}
