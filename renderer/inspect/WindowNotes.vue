<script setup lang="ts">
import { group } from 'd3-array';
import { computed } from 'vue';
import type { Method } from '#shared/methods/method';
import { valuesOf } from '#shared/parameters/spec';
import { nearestWindow } from '#shared/signal/windows';
import { useRecordingStore } from '../stores/recording';
import type { MethodRun } from './method-run';

/** What to bear in mind about the selected window: missing values, signal loss, the method's own caveats. */
const props = defineProps<{ method: Method; run: MethodRun }>();
const recording = useRecordingStore();

const warnings = computed(() => {
  const { overrides, result } = props.run;
  const window = result.windows.at(nearestWindow(result.windows, recording.cursorS));
  if (!window?.features) return [];
  const features = props.method.features(valuesOf(props.method, overrides));
  const labels = (some: typeof features): string => some.map(({ label }) => label).join(', ');
  const byReason = group(
    features.filter(({ key }) => window.missing?.[key]),
    ({ key }) => window.missing?.[key],
  );
  return [...[...byReason].map(([reason, some]) => `No value for ${labels(some)}: ${reason}.`), ...(window.warnings ?? [])];
});
</script>

<template>
  <p v-for="warning in warnings" :key="warning" class="note warning small">{{ warning }}</p>
  <p v-for="note in run.result.notes" :key="note" class="note small">{{ note }}</p>
</template>
