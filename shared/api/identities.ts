import * as z from 'zod';
import type { Renaming } from '#shared/study/pseudonyms';
import { call } from './call';

const id = z.string().min(1).max(200);
const renaming = z.tuple([id, id]);

const erasureSchema = z.object({
  /** Every identifying field, removed ones too, and what identifies in the imported headers. */
  identifying: z.boolean(),
  fields: z.array(id),
  recordings: z.array(id),
});
export type Erasure = z.infer<typeof erasureSchema>;

export interface ErasableField {
  key: string;
  label: string;
  identifying: boolean;
  /** Its values are only in the audit trail. */
  removed: boolean;
  /** How many have or had a value. */
  recordings: number;
}

/** Those that change the study close it, rewrite it and open it again. They give what the user must see to. */
export const identityCalls = {
  'identities.fields': call(z.null()).returns<ErasableField[]>(),
  'identities.erase': call(erasureSchema).returns<string[]>(),
  'identities.rename': call(renaming).returns<string[]>(),
  /** Changes nothing: the key is saved before the ids go. */
  'identities.drawPseudonyms': call(z.null()).returns<Renaming[]>(),
  'identities.pseudonymise': call(z.array(renaming)).returns<string[]>(),

  /** Without `gapS`, by their start times. Gives warnings. */
  'subjects.join': call(
    z.object({ parts: z.array(id), as: id, gapS: z.number().nonnegative().optional() }),
  ).returns<string[]>(),
  'subjects.split': call(z.object({ recording: id })).returns<string[]>(),
};
