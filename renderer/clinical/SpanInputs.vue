<script setup lang="ts">
import { computed } from 'vue';
import { momentField } from '#shared/study/clinical-values';
import ValueInput from './ValueInput.vue';

/** A start and an end, as two cells of a `.cells` line. */
const props = defineProps<{ name: string; startS: number; endS: number }>();
const emit = defineEmits<{ change: [change: { startS: number } | { endS: number }] }>();

const start = computed(() => ({ ...momentField('The start'), max: props.endS - 1 }));
const end = computed(() => ({ ...momentField('The end'), min: props.startS + 1 }));
</script>

<template>
  <ValueInput
    :field="start"
    :value="startS"
    :aria-label="`Start of ${name}`"
    required
    @commit="emit('change', { startS: Number($event) })"
  />
  <ValueInput
    :field="end"
    :value="endS"
    :aria-label="`End of ${name}`"
    required
    @commit="emit('change', { endS: Number($event) })"
  />
</template>
