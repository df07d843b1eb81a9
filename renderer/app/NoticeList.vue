<script setup lang="ts">
import { X } from '@lucide/vue';
import { useTemplateRef, watch } from 'vue';
import { useNoticeStore } from '../stores/notices';

const store = useNoticeStore();
const list = useTemplateRef('list');

// Shown anew for each notice, which puts it above a dialog that is open.
watch(
  () => store.notices,
  (notices) => {
    list.value?.togglePopover?.(false);
    if (notices.length > 0) list.value?.togglePopover?.(true);
  },
  { flush: 'post' },
);
</script>

<template>
  <section ref="list" class="notices" popover="manual" aria-label="Notices">
    <div v-for="{ id, kind, text } in store.notices" :key="id" :class="['row', 'notice', kind]">
      <p class="grow" :role="kind === 'error' ? 'alert' : 'status'">{{ text }}</p>
      <button v-if="kind === 'error'" class="icon" aria-label="Dismiss" @click="store.dismiss(id)">
        <X />
      </button>
    </div>
  </section>
</template>

<style scoped>
.notices {
  position: fixed;
  inset: auto auto 34px 50%;
  z-index: 30;
  max-width: 640px;
  margin: 0;
  padding: 0;
  overflow: visible;
  border: 0;
  background: none;
  transform: translateX(-50%);
  pointer-events: none;
}

.notice {
  margin-top: 6px;
  padding: 7px 12px;
  border-radius: var(--radius);
  background: var(--text);
  color: var(--surface);
  box-shadow: var(--shadow);
  white-space: pre-line;
  overflow-wrap: anywhere;
}

.notice.error {
  border: 1px solid var(--danger);
  background: var(--danger-soft);
  color: var(--text);
  pointer-events: auto;
}
</style>
