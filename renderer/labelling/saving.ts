import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { messageOf } from '#shared/errors';
import type { Edit } from '#shared/study/edits';
import { PRIMARY_KEYS, type Row, type TableName } from '#shared/study/tables';
import { useStudyStore } from '../stores/study';

interface Change {
  description: string;
  edits: Edit[];
}

/** Shows an edit before the study has it on disk. One that fails is taken back, and kept for another try. */
export const useSavingStore = defineStore('label-saving', () => {
  const study = useStudyStore();
  const pending = shallowRef<Change[]>([]);
  const failed = shallowRef<(Change & { cause: string })[]>([]);

  async function save(description: string, edits: Edit[]): Promise<boolean> {
    const change = { description, edits };
    pending.value = [...pending.value, change];
    try {
      await study.edit(description, edits);
      return true;
    } catch (error) {
      failed.value = [...failed.value, { ...change, cause: messageOf(error) }];
      return false;
    } finally {
      pending.value = pending.value.filter((other) => other !== change);
    }
  }

  function takeFailed(): Change[] {
    const changes = failed.value;
    failed.value = [];
    return changes;
  }

  function retry(): void {
    for (const { description, edits } of takeFailed()) void save(description, edits);
  }

  /** The rows as they will be once every pending edit is saved. */
  function withPending<Table extends TableName>(
    table: Table,
    rows: readonly Row<Table>[],
  ): readonly Row<Table>[] {
    const key: (keyof Row<Table>)[] = PRIMARY_KEYS[table];
    let result = rows;
    for (const edit of pending.value.flatMap(({ edits }) => edits)) {
      if (edit.table !== table) continue;
      const edited = edit.row as Row<Table>;
      const rest = result.filter((row) => key.some((column) => row[column] !== edited[column]));
      result = edit.action === 'put' ? [...rest, edited] : rest;
    }
    return result;
  }

  return { failed, save, retry, takeFailed, withPending };
});
