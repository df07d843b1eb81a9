import * as z from 'zod';
import type { History } from '#shared/study/edits';
import { call } from './call';

/** The author of edits until the user gives a name. */
export const UNNAMED = 'Annotator';

/** What belongs to this user on this machine, not to a study. */
export const preferencesSchema = z.object({
  annotator: z.string().min(1).max(200),
  blind: z.boolean(),
  /** Choices of the views, such as the paper speed or the table's columns. */
  view: z.record(z.string(), z.unknown()),
});
export type Preferences = z.infer<typeof preferencesSchema>;

export interface StudyLocation {
  name: string;
  path: string;
}

export interface SessionState {
  version: string;
  /** `readOnly` says why the study takes no changes, if it does not; `paused`, why it takes none for now. */
  study: (StudyLocation & { history: History; readOnly: string | null; paused: string | null }) | null;
  /** The recent studies, then the others in `studiesFolder`. */
  known: StudyLocation[];
  studiesFolder: string;
  preferences: Preferences;
  /** The last study that would not open. */
  failure: (StudyLocation & { message: string }) | null;
}

const studyName = z.string().min(1).max(120);

export const sessionCalls = {
  'session.state': call(z.null()).returns<SessionState>(),
  'session.prefer': call(preferencesSchema.partial()).returns(),
  /** In `studiesFolder`. Only a host's own dialog can put a study elsewhere. */
  'session.createStudy': call(z.object({ name: studyName })).returns(),
  /** Copies a study that the user picked into `studiesFolder`, and opens the copy. */
  'session.adoptStudy': call(z.object({ name: studyName, bytes: z.instanceof(Uint8Array) })).returns(),
  /** Only a path of `known`. */
  'session.openKnown': call(z.object({ path: z.string() })).returns(),
  'session.openExample': call(z.null()).returns(),
  'session.closeStudy': call(z.null()).returns(),
  'session.cancelJob': call(z.object({ id: z.number() })).returns(),
};
