import * as z from 'zod';
import type { CheckReport } from '#shared/study/describe-check';
import { call } from './call';

export interface Backup {
  id: string;
  at: string;
  reason: 'close' | 'upgrade';
  bytes: number;
}

/** `failed` is the last study that would not open. */
const of = z.enum(['open', 'failed']);

export const recoveryCalls = {
  /** Newest first. */
  'recovery.backups': call(z.object({ of })).returns<Backup[]>(),
  /** Opens the restored study. Gives the path under which the replaced file was kept. */
  'recovery.restore': call(z.object({ of, id: z.string() })).returns<string | null>(),
  /** Of the open study, as it is on disk. */
  'recovery.check': call(z.null()).returns<CheckReport>(),
};
