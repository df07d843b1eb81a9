import { computed, shallowRef, triggerRef, type ComputedRef } from 'vue';
import type { RowChange } from '#shared/study/edits';
import { rowKey, type Row, type TableName } from '#shared/study/tables';
import { call } from '../host/service';

/** The window's copy of a table, or of one recording's part of it, kept in step by the service's changes. */
export interface LiveTable<Table extends TableName> {
  rows: ComputedRef<Row<Table>[]>;
  load(recording?: string): Promise<void>;
  clear(): void;
  apply(changes: RowChange[]): void;
}

export function liveTable<Table extends TableName>(table: Table): LiveTable<Table> {
  const byKey = shallowRef(new Map<string, Row<Table>>());
  let wanted: { recording?: string } | undefined;
  const belongs = (row: Row<TableName>): boolean =>
    !!wanted &&
    (wanted.recording === undefined || ('recording' in row && row.recording === wanted.recording));

  return {
    rows: computed(() => [...byKey.value.values()]),

    async load(recording) {
      const request = (wanted = { recording });
      const rows = (await call('study.rows', { table, recording })) as Row<Table>[];
      if (request === wanted) byKey.value = new Map(rows.map((row) => [rowKey(table, row), row]));
    },

    clear() {
      wanted = undefined;
      byKey.value = new Map();
    },

    apply(changes) {
      let changed = false;
      for (const change of changes) {
        const row = (change.after ?? change.before) as Row<Table> | null;
        if (change.table !== table || !row) continue;
        const key = rowKey(table, row);
        if (change.after && belongs(row)) byKey.value.set(key, row);
        else if (!byKey.value.delete(key)) continue;
        changed = true;
      }
      if (changed) triggerRef(byKey);
    },
  };
}
