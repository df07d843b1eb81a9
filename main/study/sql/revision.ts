import { randomBytes } from 'node:crypto';
import type { Database, Operation } from './database';

/** Names one state of a study. The token tells apart two copies that were edited equally often. */
export interface Revision {
  sequence: number;
  token: string;
}

export function randomToken(): string {
  return randomBytes(12).toString('base64url');
}

export function revisionOf(db: Database): Revision {
  const [sequence, token] = db.all<[number, string]>('SELECT sequence, token FROM revision').at(0) ?? [0, ''];
  return { sequence, token };
}

export function putRevision({ sequence, token }: Revision): Operation {
  return ['put', 'revision', [1, sequence, token]];
}
