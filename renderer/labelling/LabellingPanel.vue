<script setup lang="ts">
import { Keyboard } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { useRecordingStore } from '../stores/recording';
import { useFocusReturn } from '../strip/focus';
import { useViewportStore } from '../strip/viewport';
import BaselineInspector from './BaselineInspector.vue';
import { useEditorStore } from './editor';
import MarkInspector from './MarkInspector.vue';
import MarkList from './MarkList.vue';
import { useLabellingShortcuts } from './shortcuts';
import ShortcutSheet from './ShortcutSheet.vue';
import ToolPicker from './ToolPicker.vue';
import UnsavedEdits from './UnsavedEdits.vue';
import { useLabellingKeys } from './use-labelling-keys';
import VerdictForm from './VerdictForm.vue';

const recording = useRecordingStore();
const viewport = useViewportStore();
const editor = useEditorStore();
const sheetOpen = ref(false);
const groups = useLabellingShortcuts(() => (sheetOpen.value = true));
useLabellingKeys(groups);
useFocusReturn(useTemplateRef('panel'));

// An analysis opens at the end of the trace; labelling begins at its start.
if (recording.cursorS === recording.row?.durationS) viewport.scrollTo((recording.cursorS = 0));

const toolName = computed(
  () => editor.tool && [editor.tool.type, editor.tool.kind].filter(Boolean).join(' '),
);
</script>

<template>
  <section ref="panel" class="stack labelling" aria-label="Labelling">
    <UnsavedEdits />
    <div class="row tools">
      <ToolPicker class="grow" />
      <button class="quiet small" @click="sheetOpen = true"><Keyboard /> Shortcuts <kbd>?</kbd></button>
    </div>
    <div class="cards">
      <div class="card stack scroll inspector">
        <BaselineInspector v-if="editor.drawsBaseline" />
        <MarkInspector v-else-if="editor.current" :label="editor.current" />
        <template v-else>
          <h3 v-if="toolName">Drag on the strip to mark: {{ toolName }}</h3>
          <h3 v-else>Drag on the strip to mark an event</h3>
          <p class="muted small">
            <template v-if="!toolName">The trace tells a deceleration from an acceleration. </template>
            Then one key gives its type. Without the mouse: <kbd>←</kbd> <kbd>→</kbd> move the cursor,
            <kbd>Shift+→</kbd> stretches a mark, <kbd>↓</kbd> goes to the next event.
          </p>
        </template>
        <p class="muted small truncate status" :class="{ 'visually-hidden': editor.current }" role="status">
          {{ editor.status }}
        </p>
      </div>
      <MarkList class="card" />
      <VerdictForm class="card scroll" />
    </div>
    <ShortcutSheet v-if="sheetOpen" :groups="groups" @close="sheetOpen = false" />
  </section>
</template>

<style scoped>
.labelling {
  gap: 6px;
  padding: 6px 8px;
}

.tools {
  align-items: start;
}

.cards {
  display: grid;
  grid-template: clamp(140px, 18vh, 220px) / minmax(0, 4fr) minmax(0, 3.6fr) minmax(350px, 3.6fr);
  gap: 6px;
}

.cards > * {
  container-type: inline-size;
  gap: 5px;
  padding-block: 6px;
}

.status {
  flex: none;
  margin-top: auto;
}
</style>
