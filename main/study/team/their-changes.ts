import type { Edit } from '#shared/study/edits';
import { rowKey, TABLE_NAMES, type Row, type TableName } from '#shared/study/tables';
import { MERGES } from '#shared/team/settings';
import type { AuditEntry } from '../sql/audit';
import { findRow } from '../sql/rows';
import type { Study } from '../study';
import type { Translation } from './translation';

/** What a copy did to one row, in the study's names. `base` is the row as the study last saw it in the copy. */
export interface TheirChange {
  base: Row<TableName> | null;
  edit: Edit;
}

/** Recordings are matched apart, and settings are a study's own unless someone changed them. */
const COMPARED_TABLES = TABLE_NAMES.filter((table) => table !== 'recordings' && table !== 'settings');

export const identityOf = (table: TableName, row: Row<TableName>): string => `${table} ${rowKey(table, row)}`;

/** The net effect of the entries that the study has not seen, up to the copy's present rows. */
function fromTrail(copy: Study, unseen: AuditEntry[], translation: Translation): Map<string, TheirChange> {
  const changes = new Map<string, TheirChange>();
  const added = new Set(translation.newRecordings.map(({ id }) => id));
  // What an entry from a third copy did here is in the entry of the merge that brought it.
  for (const { table, before, after } of unseen
    .filter(({ mergeId }) => mergeId === null)
    .flatMap((entry) => entry.changes)) {
    const row = before ?? after;
    // All the rows of a new recording are found by comparison.
    if (!row || ('recording' in row && added.has(row.recording))) continue;
    const identity = identityOf(table, translation.row(table, row));
    if (changes.has(identity)) continue;
    const present = findRow(copy.db, table, row);
    const edit = {
      table,
      action: present ? 'put' : 'remove',
      row: translation.row(table, present ?? row),
    } as Edit;
    changes.set(identity, { base: before && translation.row(table, before), edit });
  }
  return changes;
}

/** Every version of a row that the study has held or been offered, but for those of merges that were undone. */
function knownVersions(study: Study, table: TableName): Set<string> {
  const versions = study.db.all<[string | null, string | null]>(
    `SELECT old_row, new_row FROM audit_changes WHERE table_name = ?1 AND entry NOT IN (
       SELECT entry FROM audit_changes WHERE table_name = 'settings' AND instr(coalesce(new_row, old_row), ?2) = 1
     ) AND entry NOT IN (SELECT number FROM audit WHERE merge_id NOT IN (SELECT value FROM json_each(?3)) AND merge_id NOTNULL)`,
    [table, `{"key":"${MERGES.key}"`, JSON.stringify(study.setting(MERGES).map(({ id }) => id))],
  );
  return new Set(versions.flat().filter((version) => version !== null));
}

/**
 * A copy's audit trail says what was done in it. Rows that it does not account for, such as labels that came with
 * an import or were written from R, are found by comparison.
 */
export function theirChanges(
  copy: Study,
  study: Study,
  unseen: AuditEntry[],
  translation: Translation,
): TheirChange[] {
  const changes = fromTrail(copy, unseen, translation);
  for (const table of COMPARED_TABLES) {
    let known: Set<string> | undefined;
    for (const original of copy.rows(table)) {
      const row = translation.row(table, original);
      const identity = identityOf(table, row);
      if (changes.has(identity) || JSON.stringify(findRow(study.db, table, row)) === JSON.stringify(row))
        continue;
      known ??= knownVersions(study, table);
      if (!known.has(JSON.stringify(row)) && !known.has(JSON.stringify(original)))
        changes.set(identity, { base: null, edit: { table, action: 'put', row } as Edit });
    }
  }
  return [...changes.values()];
}
