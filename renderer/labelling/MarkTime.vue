<script setup lang="ts">
import { computed, ref, useTemplateRef, watch, watchPostEffect } from 'vue';
import { formatClock } from '#shared/format';
import { withEdgeAt } from '#shared/labels/marks';
import { parseElapsed } from '#shared/study/clinical-values';
import { useNoticeStore } from '../stores/notices';
import { useRecordingStore } from '../stores/recording';
import { focusStrip } from '../strip/focus';
import { useViewportStore } from '../strip/viewport';
import { useEditorStore } from './editor';
import type { Label } from './label';

/** One edge of the selected mark, typed as the time axis shows it. */
const { label, edge } = defineProps<{ label: Label; edge: 'start' | 'end' }>();
const recording = useRecordingStore();
const viewport = useViewportStore();
const editor = useEditorStore();
const notices = useNoticeStore();
const field = useTemplateRef('field');

const clock = (timeS: number): string => formatClock(timeS - viewport.originS);
const stored = computed(() => clock(edge === 'start' ? label.startS : label.endS));
const text = ref('');
watch([() => label.id, stored], () => (text.value = stored.value), { immediate: true });
watchPostEffect(() => {
  if (edge !== 'start' || editor.timeWantedFor !== label.id || !field.value) return;
  field.value.focus();
  editor.timeWantedFor = null;
});

function abandon(): void {
  text.value = stored.value;
  focusStrip();
}

function save(): void {
  const typed = text.value.trim();
  text.value = stored.value;
  // The shown time is rounded, so leaving it as it is must not move the mark.
  if (typed === stored.value) return;
  const timeS = parseElapsed(typed);
  const moved = timeS === null ? null : withEdgeAt(label, edge, timeS + viewport.originS, viewport.durationS);
  if (!moved) {
    const range = `${clock(edge === 'end' ? label.startS : 0)} and ${clock(viewport.durationS)}`;
    return void notices.error(`The mark cannot ${edge} at “${typed}”. Type a time between ${range}.`);
  }
  editor.change(moved);
  recording.cursorS = edge === 'start' ? moved.startS : moved.endS;
  viewport.show(moved.startS, moved.endS);
}
</script>

<template>
  <input
    ref="field"
    v-model="text"
    class="small"
    :aria-label="`${edge === 'start' ? 'Start' : 'End'} of the mark`"
    title="m:ss or h:mm:ss (Shift+T)"
    autocomplete="off"
    maxlength="12"
    @focus="field?.select()"
    @blur="save"
    @keydown.enter.prevent="focusStrip"
    @keydown.esc.prevent="abandon"
  />
</template>

<style scoped>
input {
  flex: none;
  width: 64px;
  padding-inline: 3px;
  font-variant-numeric: tabular-nums;
  text-align: center;
}
</style>
