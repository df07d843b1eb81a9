import type { TrailEntry } from '#shared/api/team';
import { csvRows } from '#shared/csv';
import { allFields } from '#shared/study/clinical-fields';
import { describeChange } from '#shared/team/describe-change';
import { LABEL_TABLES } from '#shared/team/labels';
import { TEAM_SETTINGS } from '#shared/team/settings';
import { parseChange, type StoredChange } from '../sql/audit';
import type { Study } from '../study';

const CHANGES_SHOWN = 20;

export interface TrailQuery {
  /** Every word must occur in the entry or in one and the same of its changes. */
  search: string;
  /** Shows only the entries in which this annotator changed nothing but their own labels. */
  blindTo: string | null;
  below?: number;
  limit?: number;
}

const OWN_LABELS_ONLY = `author = ?3 AND NOT EXISTS (
  SELECT 1 FROM audit_changes WHERE entry = number AND NOT (
    table_name IN (${LABEL_TABLES.map((table) => `'${table}'`).join(', ')})
    AND coalesce(json_extract(old_row, '$.annotator'), ?3) = ?3
    AND coalesce(json_extract(new_row, '$.annotator'), ?3) = ?3))`;

const NO_BOOKKEEPING = `NOT (table_name = 'settings' AND instr(coalesce(new_row, old_row), '{"key":"${TEAM_SETTINGS}') = 1)`;

/** ?1 is a JSON list of the words. Ids and hashes are left out, since any short word occurs in one of them. */
const CHANGE_MATCHES = `NOT EXISTS (SELECT 1 FROM json_each(?1) AS word WHERE instr(lower(
  at || ' ' || author || ' ' || description || ' ' || coalesce(recording, '') || ' ' ||
  coalesce(json_remove(old_row, '$.id', '$.contentHash'), '') || coalesce(json_remove(new_row, '$.id', '$.contentHash'), '')
), lower(word.value)) = 0)`;

/** Newest first. */
export function searchTrail(
  study: Study,
  { search, blindTo, below, limit }: TrailQuery,
  shown = CHANGES_SHOWN,
): TrailEntry[] {
  const { db } = study;
  const words = JSON.stringify(search.split(/\s+/).filter(Boolean));
  const fields = allFields(study.rows('fields'));
  return db
    .all<[number, string, string, string, number]>(
      `SELECT number, at, author, description, merge_id NOTNULL FROM audit
       WHERE number < ?2 AND (?3 ISNULL OR ${OWN_LABELS_ONLY})
         AND EXISTS (SELECT 1 FROM audit_changes WHERE entry = number AND ${CHANGE_MATCHES})
       ORDER BY number DESC LIMIT ?4`,
      [words, below ?? Number.MAX_SAFE_INTEGER, blindTo, limit ?? -1],
    )
    .map(([number, at, author, description, merged]) => {
      const matching = `FROM audit JOIN audit_changes ON entry = number WHERE number = ?2 AND ${NO_BOOKKEEPING} AND ${CHANGE_MATCHES}`;
      const changes = db
        .all<StoredChange>(`SELECT table_name, old_row, new_row ${matching} ORDER BY position LIMIT ?3`, [
          words,
          number,
          shown,
        ])
        .map((stored) => describeChange(parseChange(stored), fields));
      const changeCount =
        changes.length === shown
          ? (db.value<number>(`SELECT count(*) ${matching}`, [words, number]) ?? 0)
          : changes.length;
      return { number, at, author, description, merged: merged === 1, changes, changeCount };
    });
}

export function trailCsv(study: Study, query: TrailQuery): string {
  const rows = searchTrail(study, query, -1)
    .reverse()
    .flatMap(({ at, author, description, merged, changes }) => {
      const entry = [at, author, description, merged ? 'yes' : 'no'];
      if (changes.length === 0) return [[...entry, null, null, null, null]];
      return changes.map(({ recording, subject, before, after }) => [
        ...entry,
        recording,
        subject,
        before,
        after,
      ]);
    });
  return csvRows([['at', 'author', 'action', 'merged', 'recording', 'subject', 'before', 'after'], ...rows]);
}
