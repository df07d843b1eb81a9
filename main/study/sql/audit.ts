import type { RowChange } from '#shared/study/edits';
import type { Database, Operation } from './database';
import { storableText } from './row-codec';
import { recordingOf } from './rows';

/** One transaction of one person. `id` is the same in every copy of a study, which is how merging knows it. */
export interface AuditEntry {
  id: string;
  at: string;
  author: string;
  description: string;
  /** The merge that brought it here from another copy. */
  mergeId: string | null;
  changes: RowChange[];
}

const json = (row: unknown): string | null => (row === null ? null : JSON.stringify(row));

/** An entry that is already there keeps its place. */
export function writeAuditEntry(
  db: Database,
  write: (operation: Operation) => void,
  entry: AuditEntry,
): void {
  const { id, at, author, description, mergeId, changes } = entry;
  const number =
    db.value<number>('SELECT number FROM audit WHERE id = ?', [id]) ??
    (db.value<number>('SELECT max(number) FROM audit') ?? 0) + 1;
  write(['put', 'audit', [number, id, at, storableText(author), storableText(description), mergeId]]);
  changes.forEach((change, position) => {
    const { table, before, after } = change;
    write([
      'put',
      'audit_changes',
      [number, position, table, recordingOf(change), json(before), json(after)],
    ]);
  });
}
