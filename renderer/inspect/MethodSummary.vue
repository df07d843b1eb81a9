<script setup lang="ts">
import type { Method } from '#shared/methods/method';
import { useTuningStore } from '../stores/tuning';
import { useMethodRun } from './method-run';
import MethodTimelines from './MethodTimelines.vue';
import WindowTable from './WindowTable.vue';

const { method } = defineProps<{ method: Method }>();
const tuning = useTuningStore();
const { run, busy, failure } = useMethodRun(method, () => tuning.overrides);
</script>

<template>
  <div class="stack summary" :aria-busy="busy">
    <MethodTimelines :method="method" :run="run" :failure="failure" :shown-at-first="2" />
    <WindowTable v-if="run" :method="method" :run="run" />
  </div>
</template>

<style scoped>
.summary {
  gap: 4px;
}
</style>
