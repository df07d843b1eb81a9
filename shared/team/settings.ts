import * as z from 'zod';
import { editSchema } from '#shared/study/edits';
import { setting } from '#shared/study/settings';

/** The study's own bookkeeping of copies and merges: never merged, and not shown when blind. */
export const TEAM_SETTINGS = 'team.';

const name = z.string().min(1).max(200);

/** In a blinded copy: which one it is, and whose. With `neutral` ids, a recording that comes twice is a repeat. */
export const COPY = setting(
  'team.copy',
  z.object({ id: z.string(), annotator: name, neutral: z.boolean().optional() }).nullable(),
  null,
);

const issuedCopy = z.object({ id: z.string(), annotator: name, at: z.string(), recordings: z.number() });
export type IssuedCopy = z.infer<typeof issuedCopy>;

/** The blinded copies made of this study, under their annotators' present names. */
export const ISSUED_COPIES = setting('team.issued', z.array(issuedCopy), []);

const merge = z.object({
  id: z.string(),
  file: z.string(),
  at: z.string(),
  copy: z.string().nullable(),
  /** Only while it is unfinished. */
  partsLeft: z.number().optional(),
});
type Merge = z.infer<typeof merge>;

/** Undoing a merge takes it off this list, so that its changes count as new again. */
export const MERGES = setting('team.merges', z.array(merge), []);

export const standingMerges = (merges: Merge[]): Merge[] => merges.filter(({ partsLeft }) => !partsLeft);

/** Those who were in blind mode when they last worked in the study. */
export const BLIND_ANNOTATORS = setting('team.blind', z.array(name), []);

/** `theirs` is the edit that the merge did not make. */
export const storedConflictSchema = z.object({ file: z.string(), theirs: editSchema });
