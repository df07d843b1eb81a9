<script setup lang="ts">
import GroupName from '../groups/GroupName.vue';
import type { Column, TableRow } from './columns';

/** The default slot holds the editor of the active cell. */
defineProps<{
  row: TableRow;
  columns: Column[];
  selected: boolean;
  /** −1 where the active cell is in another row. */
  activeColumn: number;
  activeId: string;
}>();
const emit = defineEmits<{ open: []; toggle: [event: MouseEvent] }>();
</script>

<template>
  <div role="row" :aria-selected="selected" :class="{ excluded: row.exclusion !== null }">
    <div
      v-for="(column, index) in columns"
      :id="index === activeColumn ? activeId : undefined"
      :key="column.key"
      :role="index === 0 ? 'rowheader' : 'gridcell'"
      :aria-readonly="!column.editor"
      :data-column="index"
      :class="{ number: column.isNumber, active: index === activeColumn }"
      :title="column.flag?.(row) || column.detail?.(row) || (column.isNumber ? undefined : column.text(row))"
    >
      <template v-if="index === 0">
        <input
          type="checkbox"
          tabindex="-1"
          :checked="selected"
          :aria-label="`Select ${row.id}`"
          @mousedown.stop.prevent
          @dblclick.stop
          @click="emit('toggle', $event)"
        />
        <a href="#" tabindex="-1" draggable="false" class="text" @click.exact="emit('open')" @click.prevent>
          {{ row.id }}
        </a>
        <span v-if="row.recording.simulated" class="badge">simulated</span>
      </template>
      <template v-else>
        <span v-if="column.flag?.(row)" class="flag" role="img" :aria-label="column.flag(row) ?? ''">⚠</span>
        <span v-if="column.key === 'measured'" class="bar" :style="{ '--share': row.recording.measured }" />
        <GroupName v-if="column.key === 'group' && row.group" :group="row.group" />
        <span v-else class="text">{{ column.text(row) }}</span>
        <slot v-if="index === activeColumn" />
      </template>
    </div>
  </div>
</template>

<style scoped>
.text {
  overflow: hidden;
  text-overflow: ellipsis;
}
a {
  color: var(--accent);
  text-decoration: none;
}
a:hover {
  text-decoration: underline;
}
.excluded,
.excluded a {
  color: var(--muted);
}
.excluded a {
  text-decoration: line-through;
}
.flag {
  color: var(--warning);
}
.bar {
  width: 36px;
  height: 5px;
  border-radius: 3px;
  background: linear-gradient(to right, var(--muted) calc(100% * var(--share)), var(--border) 0);
}
.bar + .text {
  flex: none;
  width: 32px;
}
</style>
