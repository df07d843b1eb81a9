<script setup lang="ts">
import { countOf } from '#shared/format';
import { useSavingStore } from './saving';

const saving = useSavingStore();
</script>

<template>
  <div v-if="saving.failed.length > 0" class="row note danger" role="alert">
    <p class="grow" :title="saving.failed.map(({ description }) => description).join('\n')">
      <strong>{{ countOf(saving.failed.length, 'edit was', 'edits were') }} not saved.</strong>
      {{ saving.failed.at(-1)?.description }}: {{ saving.failed.at(-1)?.cause }}
    </p>
    <button @click="saving.retry">Try again</button>
    <button @click="saving.takeFailed">Discard</button>
  </div>
</template>
