import { group } from 'd3-array';
import type { Row, TableName } from '#shared/study/tables';
import { rehomed } from '#shared/team/labels';
import { COPY, ISSUED_COPIES } from '#shared/team/settings';
import type { Study } from '../study';

/** How a copy's names read in the study that it is merged into. */
export interface Translation {
  /** The copy's recordings that the study lacks, under the copy's ids. */
  newRecordings: Row<'recordings'>[];
  row<Table extends TableName>(table: Table, row: Row<Table>): Row<Table>;
}

/** Recordings are matched by their signals, and a blinded copy's annotator follows a renaming. */
export function translationOf(copy: Study, study: Study): Translation {
  const ours = study.rows('recordings');
  const byHash = group(ours, ({ contentHash }) => contentHash);
  const taken = new Set(ours.map(({ id }) => id));
  const theirs = copy.rows('recordings');
  const theirIds = new Set(theirs.map(({ id }) => id));
  const ids = new Map<string, string>();
  const newRecordings: Row<'recordings'>[] = [];
  for (const recording of theirs) {
    const same = byHash.get(recording.contentHash) ?? [];
    const match =
      same.find(({ id }) => id === recording.id) ?? same.find(({ deleted }) => !deleted) ?? same.at(0);
    let id = match?.id ?? recording.id;
    if (!match) {
      for (let n = 2; taken.has(id) || (id !== recording.id && theirIds.has(id)); n++)
        id = `${recording.id.slice(0, 190)} (${n})`;
      taken.add(id);
      newRecordings.push(recording);
    }
    ids.set(recording.id, id);
  }

  const given = copy.setting(COPY);
  const present = study.setting(ISSUED_COPIES).find(({ id }) => id === given?.id)?.annotator;
  const annotatorOf = (name: string): string => (present && name === given?.annotator ? present : name);
  const recordingOf = (id: string): string => ids.get(id) ?? id;

  const translate = (table: TableName, row: Row<TableName>): Row<TableName> => {
    if ('annotator' in row)
      return rehomed(row, { recording: recordingOf(row.recording), annotator: annotatorOf(row.annotator) });
    if ('recording' in row) return { ...row, recording: recordingOf(row.recording) };
    if ('contentHash' in row) return { ...row, id: recordingOf(row.id) };
    return table === 'annotators' && 'note' in row ? { ...row, name: annotatorOf(row.name) } : row;
  };
  return { newRecordings, row: translate as Translation['row'] };
}
