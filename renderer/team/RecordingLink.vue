<script setup lang="ts">
import { useRecordingStore } from '../stores/recording';
import { useStudyStore } from '../stores/study';

/** A recording's id, which opens the strip at that time unless the recording is deleted. */
defineProps<{ id: string | null; timeS: number | null }>();
const study = useStudyStore();
const recording = useRecordingStore();
</script>

<template>
  <button
    v-if="id !== null && study.recordingsById.has(id)"
    class="link"
    @click="recording.open(id, { timeS: timeS ?? undefined, tab: 'label' })"
  >
    {{ id }}
  </button>
  <span v-else-if="id !== null">{{ id }}</span>
</template>
