<script setup lang="ts">
import { formatClock, formatNumber } from '#shared/format';
import { useViewportStore } from '../strip/viewport';
import { useBaselineEditor } from './baseline-editor';

const viewport = useViewportStore();
const { lines, selected, canAdopt, adoptComputed, removeCorner, removeLine } = useBaselineEditor();
</script>

<template>
  <h3>
    Baseline<template v-if="selected"
      >: {{ formatNumber(selected.corner[1]) }} bpm at
      {{ formatClock(selected.corner[0] - viewport.originS) }}</template
    >
  </h3>
  <p class="muted small">
    Click to add a corner, drag a corner to move it, or drag along the trace to draw. <kbd>Enter</kbd> adds a
    corner at the cursor, <kbd>↑</kbd> <kbd>↓</kbd> set its level, <kbd>Esc</kbd> ends.
  </p>
  <div class="row small">
    <button v-if="canAdopt" @click="adoptComputed">Accept the computed baseline</button>
    <button :disabled="!selected" @click="removeCorner">Remove corner</button>
    <button :disabled="lines.length === 0" @click="removeLine">Remove line</button>
  </div>
</template>
