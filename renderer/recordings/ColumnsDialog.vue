<script setup lang="ts">
import AppDialog from '../components/AppDialog.vue';
import { DEFAULT_COLUMNS } from './columns';
import { useTableStore } from './store';

const emit = defineEmits<{ close: [] }>();
const table = useTableStore();
</script>

<template>
  <AppDialog title="Columns" :width="660" @close="emit('close')">
    <div class="choices">
      <label v-for="{ key, label } in table.available" :key="key" class="row">
        <input v-model="table.chosenKeys" type="checkbox" :value="key" /> {{ label }}
      </label>
    </div>
    <template #actions>
      <button @click="table.chosenKeys = DEFAULT_COLUMNS">The usual ones</button>
      <button class="primary" @click="emit('close')">Done</button>
    </template>
  </AppDialog>
</template>

<style scoped>
.choices {
  columns: 3;
}
label {
  gap: 4px;
  padding: 2px 0;
  break-inside: avoid;
}
</style>
