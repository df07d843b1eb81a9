<script setup lang="ts">
import { useId } from 'vue';
import type { Part } from '#shared/export/options';
import { useExportStore } from './store';

/** One part of an export. The slot holds its own settings, which show while it is ticked. */
defineProps<{ part: Part; label: string; help: string }>();
const store = useExportStore();
const helpId = useId();
</script>

<template>
  <div class="part">
    <label class="row">
      <input v-model="store.options.parts" type="checkbox" :value="part" :aria-describedby="helpId" />
      <b>{{ label }}</b>
    </label>
    <p :id="helpId" class="muted small">{{ help }}</p>
    <div v-if="$slots.default && store.options.parts.includes(part)" class="row wrap"><slot /></div>
  </div>
</template>

<style scoped>
.part > :not(label) {
  margin-left: 28px;
}

.part > div {
  margin-top: 4px;
}
</style>
