import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import * as z from 'zod';
import { holds } from '#shared/groups/rule';
import { useGroupsStore } from '../stores/groups';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';
import { readRule } from '../widgets/rule-draft';
import { searched, searchIndex, sorted, SUBSETS, type Sort, type Subset, type SubsetName } from './arrange';
import { columnsOf, DEFAULT_COLUMNS, ID_COLUMN, idColumnFor, type Column } from './columns';
import { NO_SELECTION } from './selection';
import { useTableRows } from './table-rows';

const BY_ID: Sort = { column: ID_COLUMN.key, descending: false };

/** Which recordings and columns the table shows, and in what order. */
export const useTableStore = defineStore('table', () => {
  const session = useSessionStore();
  const study = useStudyStore();
  const groups = useGroupsStore();
  const { present, deleted } = useTableRows();

  const query = ref('');
  const subset = ref<SubsetName>('all');
  const rule = ref('');
  /** Recordings that another view pointed at, and the column that says why it did. */
  const picked = shallowRef<{ label: string; ids: ReadonlySet<string>; column?: string } | null>(null);
  /** Set it to have the table scroll to a recording. */
  const pointedAt = shallowRef<{ id: string } | null>(null);
  const sort = shallowRef(BY_ID);
  const selection = shallowRef(NO_SELECTION);
  const chosenKeys = session.viewPreference('table.columns', z.array(z.string()), DEFAULT_COLUMNS);

  const isVisible = ({ shownWhenBlind }: Pick<Subset, 'shownWhenBlind'>) => !session.blind || shownWhenBlind;
  const available = computed(() => columnsOf(study.fields, session.annotator).filter(isVisible));
  const idColumn = computed(() => idColumnFor(study.recordings));
  const columns = computed(() => [
    idColumn.value,
    ...available.value.filter(({ key }) => chosenKeys.value.includes(key) || key === picked.value?.column),
  ]);
  const subsets = computed(() => Object.entries<Subset>(SUBSETS).filter(([, each]) => isVisible(each)));

  const pool = computed(() => (subset.value === 'deleted' ? deleted : present).value);
  const ordered = computed(() => {
    const column = columns.value.find(({ key }) => key === sort.value.column);
    return column && sort.value !== BY_ID ? sorted(pool.value, column, sort.value.descending) : pool.value;
  });
  const index = computed(() => {
    const notes = available.value.filter(({ editor }) => editor?.field.type === 'text');
    return searchIndex(pool.value, [...new Set([...columns.value, ...notes])]);
  });
  const rows = computed(() => {
    const { has }: Subset = SUBSETS[subset.value];
    const read = readRule(rule.value, groups.variables);
    const [condition, ids, fields] = ['value' in read && read.value, picked.value?.ids, study.fields];
    const kept = ordered.value.filter(
      (row) => has(row, fields) && (!ids || ids.has(row.id)) && (!condition || holds(condition, row)),
    );
    return query.value.trim() === '' ? kept : searched(kept, index.value, query.value);
  });

  function showAll(): void {
    query.value = rule.value = '';
    subset.value = 'all';
    picked.value = null;
  }

  /** Turns to the table, narrowed to these recordings. */
  function show(label: string, ids: string[], column?: string): void {
    showAll();
    picked.value = { label, ids: new Set(ids), column };
    session.view = 'table';
  }

  function showColumn(key: string): void {
    chosenKeys.value = [...new Set([...chosenKeys.value, key])];
  }

  function sortBy({ key }: Column): void {
    sort.value = { column: key, descending: sort.value.column === key && !sort.value.descending };
  }

  // An order or a filter left from before would give the outcome away in blind mode.
  watch(
    [() => session.blind, () => session.state?.study?.path],
    () => {
      showAll();
      sort.value = BY_ID;
      selection.value = NO_SELECTION;
      study.tableOrder = null;
    },
    { flush: 'sync' },
  );

  return {
    query,
    subset,
    rule,
    picked,
    pointedAt,
    sort,
    selection,
    chosenKeys,
    available,
    columns,
    subsets,
    rows,
    total: computed(() => pool.value.length),
    showAll,
    show,
    showColumn,
    sortBy,
  };
});
