<script setup lang="ts">
import { defaultRangeExtractor, useVirtualizer, type Range } from '@tanstack/vue-virtual';
import { computed, nextTick, onActivated, ref, useId, useTemplateRef, watch } from 'vue';
import type { ClinicalValue } from '#shared/study/tables';
import type { Sort } from './arrange';
import CellEditor from './CellEditor.vue';
import type { Column, TableRow } from './columns';
import { moved, within, type Cell } from './grid-keys';
import GridRow from './GridRow.vue';
import { NO_SELECTION, select, type Selection } from './selection';
import './grid.css';

const props = defineProps<{ rows: TableRow[]; columns: Column[]; sort: Sort }>();
const selection = defineModel<Selection>('selection', { required: true });
const emit = defineEmits<{
  sort: [column: Column];
  open: [row: TableRow];
  edit: [rows: TableRow[], column: Column, value: ClinicalValue | null];
  remove: [rows: TableRow[]];
  refused: [message: string];
}>();

const ROW_PX = 28;
const HEADER_PX = 40;

const scroller = useTemplateRef('scroller');
const activeId = useId();
const order = computed(() => props.rows.map(({ id }) => id));
const active = ref<Cell>({ row: 0, column: 0 });
const editing = ref<{ row: TableRow; column: Column; typed: string | null } | null>(null);
const selectedRows = computed(() => props.rows.filter(({ id }) => selection.value.ids.has(id)));

const virtualizer = useVirtualizer(
  computed(() => {
    const { row } = active.value;
    return {
      count: props.rows.length,
      getScrollElement: () => scroller.value,
      estimateSize: () => ROW_PX,
      paddingStart: HEADER_PX,
      overscan: 6,
      // The active row stays in the page, for its editor and for screen readers.
      rangeExtractor: (range: Range) => {
        const kept = row >= 0 && row < range.count ? [row] : [];
        return [...new Set([...defaultRangeExtractor(range), ...kept])].sort((a, b) => a - b);
      },
    };
  }),
);

const size = () => ({
  rows: props.rows.length,
  columns: props.columns.length,
  rowsPerPage: Math.floor(((scroller.value?.clientHeight ?? 0) - HEADER_PX) / ROW_PX),
});

// An edit may move the active row, as the table stays sorted: follow it.
watch([order, () => props.columns], ([now], [before]) => {
  const { row, column } = active.value;
  const followed = now.indexOf(before[row]);
  active.value = within({ row: followed >= 0 ? followed : before.length === 0 ? 0 : row, column }, size());
});

async function reveal(): Promise<void> {
  await nextTick();
  document.getElementById(activeId)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

function focus(): void {
  scroller.value?.focus({ preventScroll: true });
}

function selectRow(row: number, range: boolean, add: boolean): void {
  if (row >= 0) selection.value = select(selection.value, order.value, order.value[row], { range, add });
}

function selectAll(all: boolean): void {
  selection.value = all ? { ids: new Set(order.value), anchor: order.value[0] ?? null } : NO_SELECTION;
}

function go(cell: Cell, extending = false): void {
  const from = order.value[active.value.row] ?? null;
  if (extending && selection.value.ids.size === 0) selection.value = { ...NO_SELECTION, anchor: from };
  active.value = cell;
  if (extending) void nextTick(() => selectRow(cell.row, true, false));
  void reveal();
}

function activate(typed: string | null = null): void {
  const [row, column] = [props.rows[active.value.row], props.columns[active.value.column]];
  if (active.value.row < 0) emit('sort', column);
  else if (column.editor) editing.value = { row, column, typed };
  else emit('open', row);
}

function closeEditor(then?: string): void {
  if (scroller.value?.contains(document.activeElement)) focus();
  editing.value = null;
  const next = then && moved(active.value, then, false, size());
  if (next) go(next);
}

function onKey(event: KeyboardEvent): void {
  const { key, shiftKey } = event;
  const control = event.ctrlKey || event.metaKey;
  const row = props.rows[active.value.row] as TableRow | undefined;
  const column = props.columns[active.value.column];
  const targets = row && (selection.value.ids.has(row.id) ? selectedRows.value : [row]);
  const next = event.altKey ? undefined : moved(active.value, key, control, size());

  if (next) go(next, shiftKey);
  else if (control && key === 'a') selectAll(true);
  else if (key === 'Escape' && selection.value.ids.size > 0) selectAll(false);
  else if (key === 'Enter' && control && row) emit('open', row);
  else if (key === 'Enter' || (key === 'F2' && column.editor) || (key === ' ' && !row)) activate();
  else if (key === ' ') selectRow(active.value.row, shiftKey, true);
  else if (!targets) return;
  else if (key === 'Delete' && active.value.column === 0) emit('remove', targets);
  else if ((key === 'Delete' || key === 'Backspace') && column.editor) emit('edit', targets, column, null);
  else if (/^[\p{L}\p{N}.,+-]$/u.test(key) && !control && !event.altKey && column.editor) activate(key);
  else return;
  event.preventDefault();
  event.stopPropagation();
}

function press(event: MouseEvent, row: number): void {
  const cell = event.target instanceof Element && event.target.closest<HTMLElement>('[data-column]');
  if (!cell || event.button !== 0) return;
  event.preventDefault();
  focus();
  active.value = { row, column: Number(cell.dataset.column) };
  selectRow(row, event.shiftKey, event.ctrlKey || event.metaKey);
}

function toggle(event: MouseEvent, row: number): void {
  focus();
  active.value = { row, column: 0 };
  selectRow(row, event.shiftKey, true);
}

function ariaSort({ key }: Column): 'ascending' | 'descending' | undefined {
  if (key !== props.sort.column) return undefined;
  return props.sort.descending ? 'descending' : 'ascending';
}

/** Moves to a recording's row, or to the first. */
function show(id?: string): void {
  active.value = within({ ...active.value, row: Math.max(0, order.value.indexOf(id ?? '')) }, size());
  void reveal();
}

// A page forgets how far an element was scrolled while it is kept out of sight.
let scrolled: { top?: number; left?: number } = {};
function noteScroll(): void {
  scrolled = { top: scroller.value?.scrollTop, left: scroller.value?.scrollLeft };
}
onActivated(() => scroller.value?.scrollTo(scrolled));

function toTop(): void {
  active.value = { ...active.value, row: Math.min(active.value.row, 0) };
  scroller.value?.scrollTo({ top: 0 });
}

defineExpose({ focus, show, toTop });
</script>

<template>
  <div
    ref="scroller"
    class="recording-grid"
    role="grid"
    tabindex="0"
    aria-label="Recordings"
    aria-multiselectable="true"
    :aria-rowcount="rows.length + 1"
    :aria-activedescendant="activeId"
    :style="{
      '--columns': columns.map(({ widthPx }) => `minmax(${widthPx}px, ${widthPx}fr)`).join(' '),
      '--width': `${columns.reduce((sum, { widthPx }) => sum + widthPx, 0)}px`,
      '--row': `${ROW_PX}px`,
      '--header': `${HEADER_PX}px`,
      '--first': `${columns[0].widthPx}px`,
    }"
    @keydown="onKey"
    @scroll.passive="noteScroll"
  >
    <div role="rowgroup" :style="{ height: `${virtualizer.getTotalSize()}px` }">
      <div role="row" class="header" aria-rowindex="1" @mousedown="press($event, -1)">
        <div
          v-for="(column, index) in columns"
          :id="active.row < 0 && index === active.column ? activeId : undefined"
          :key="column.key"
          role="columnheader"
          :aria-sort="ariaSort(column)"
          :data-column="index"
          :class="{ number: column.isNumber, active: active.row < 0 && index === active.column }"
          @click="emit('sort', column)"
        >
          <input
            v-if="index === 0"
            type="checkbox"
            tabindex="-1"
            aria-label="Select all that are shown"
            :checked="rows.length > 0 && selectedRows.length === rows.length"
            :indeterminate="selectedRows.length > 0 && selectedRows.length < rows.length"
            @click.stop="selectAll(selectedRows.length < rows.length)"
          />
          <span class="title">
            {{ column.label }} <small v-if="column.unit">{{ column.unit }}</small>
          </span>
        </div>
      </div>
      <GridRow
        v-for="{ index, start } in virtualizer.getVirtualItems()"
        :key="rows[index].id"
        :row="rows[index]"
        :columns="columns"
        :selected="selection.ids.has(rows[index].id)"
        :active-column="index === active.row ? active.column : -1"
        :active-id="activeId"
        :aria-rowindex="index + 2"
        :class="{ current: index === active.row }"
        :style="{ top: `${start}px` }"
        @mousedown="press($event, index)"
        @dblclick="activate()"
        @open="emit('open', rows[index])"
        @toggle="toggle($event, index)"
      >
        <CellEditor
          v-if="editing?.column.editor && editing.row.id === rows[index].id"
          :field="editing.column.editor.field"
          :name="`${editing.column.label} of ${editing.row.id}`"
          :stored="editing.column.text(editing.row)"
          :typed="editing.typed"
          @commit="editing && emit('edit', [editing.row], editing.column, $event)"
          @refused="emit('refused', $event)"
          @close="closeEditor"
        />
      </GridRow>
    </div>
  </div>
</template>
