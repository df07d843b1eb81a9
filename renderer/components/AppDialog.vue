<script setup lang="ts">
import { X } from '@lucide/vue';
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';

/** A modal dialog, open for as long as it is mounted. */
const { width = 480 } = defineProps<{ title: string; width?: number }>();
const emit = defineEmits<{ close: [] }>();
const dialog = useTemplateRef('dialog');
const titleId = useId();

onMounted(() => dialog.value?.showModal());
// Closing it before it is removed gives the focus back.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog
    ref="dialog"
    :aria-labelledby="titleId"
    :style="{ width: `${width}px` }"
    @cancel.self.prevent="emit('close')"
  >
    <div class="row heading">
      <h2 :id="titleId" class="grow">{{ title }}</h2>
      <button class="icon" aria-label="Close the dialog" @click="emit('close')"><X /></button>
    </div>
    <div class="stack scroll body"><slot /></div>
    <div v-if="$slots.actions" class="row actions"><slot name="actions" /></div>
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: flex;
  flex-direction: column;
  max-width: calc(100vw - 40px);
  max-height: calc(100vh - 40px);
  padding: 0;
  border: 1px solid var(--border);
  border-radius: 10px;
  background: var(--surface);
  color: inherit;
  box-shadow: var(--shadow);
}

dialog::backdrop {
  background: rgb(10 15 22 / 45%);
}

.heading {
  padding: 12px 16px 4px;
}

.body {
  padding: 6px 16px 16px;
}

.actions {
  justify-content: flex-end;
  padding: 10px 16px;
  border-top: 1px solid var(--border);
}
</style>
