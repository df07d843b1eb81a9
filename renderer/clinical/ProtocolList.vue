<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed, useId } from 'vue';
import { field } from '#shared/study/clinical-fields';
import { momentField } from '#shared/study/clinical-values';
import type { Row } from '#shared/study/tables';
import { useRecordingStore } from '../stores/recording';
import { useStudyStore } from '../stores/study';
import PanelDetails from './PanelDetails.vue';
import { useRowEditor } from './row-editor';
import SpanInputs from './SpanInputs.vue';
import ValueInput from './ValueInput.vue';

type Entry = Row<'protocol'>;

/** The phases of Roux et al.'s occlusion protocol, in their order. */
const PHASES = ['baseline', 'mild', 'moderate', 'severe', 'recovery'];
const PHASE_S = 3600;
const NAME = field('name', 'A name', { type: 'text' });
const TIME = momentField('The time');

const { id } = defineProps<{ id: string }>();
const study = useStudyStore();
const recording = useRecordingStore();
const editor = useRowEditor('protocol', 'a phase or event');
const namesId = useId();

const entries = computed(() =>
  study.protocol.filter((row) => row.recording === id).sort((a, b) => a.startS - b.startS),
);
const names = computed(() => new Set([...PHASES, ...study.protocol.map(({ name }) => name)]));

/** It follows on from the last phase. */
function addPhase(): Promise<void> {
  const phases = entries.value.filter(({ kind }) => kind === 'phase');
  const startS = phases.at(-1)?.endS ?? 0;
  const name = PHASES.at(phases.length) ?? `phase ${phases.length + 1}`;
  return editor.add({
    id: crypto.randomUUID(),
    recording: id,
    kind: 'phase',
    name,
    startS,
    endS: startS + PHASE_S,
  });
}

function addEvent(): Promise<void> {
  const startS = Math.round(recording.cursorS);
  return editor.add({
    id: crypto.randomUUID(),
    recording: id,
    kind: 'event',
    name: 'reference',
    startS,
    endS: null,
  });
}

function set(row: Entry, change: Partial<Entry>): Promise<void> {
  return editor.change(row, (current) => ({ ...current, ...change }));
}
</script>

<template>
  <PanelDetails name="protocol" title="Phases and events" :count="entries.length">
    <p v-if="entries.length === 0" class="muted">
      The phases of an experiment, and events to compare an alarm with.
    </p>
    <div v-for="(row, index) in entries" :key="row.id" class="cells">
      <ValueInput
        :field="NAME"
        :value="row.name"
        :aria-label="`Name of ${row.kind} ${index + 1}`"
        :list="namesId"
        maxlength="200"
        required
        @commit="set(row, { name: String($event) })"
      />
      <SpanInputs
        v-if="row.endS !== null"
        :name="`phase ${index + 1}`"
        :start-s="row.startS"
        :end-s="row.endS"
        @change="set(row, $event)"
      />
      <template v-else>
        <ValueInput
          :field="TIME"
          :value="row.startS"
          :aria-label="`Time of ${row.kind} ${index + 1}`"
          required
          @commit="set(row, { startS: Number($event) })"
        />
        <span class="muted">{{ row.kind }}</span>
      </template>
      <button
        class="icon"
        :aria-label="`Remove ${row.kind} ${index + 1}`"
        title="Remove"
        @click="editor.remove(row)"
      >
        <X />
      </button>
    </div>
    <datalist :id="namesId"><option v-for="name in names" :key="name" :value="name" /></datalist>
    <div class="row wrap">
      <button class="quiet" @click="addPhase"><Plus /> Add a phase</button>
      <button class="quiet" title="At the cursor" @click="addEvent"><Plus /> Add an event</button>
    </div>
  </PanelDetails>
</template>

<style scoped>
.cells {
  grid-template-columns: 1.4fr 1fr 1fr 26px;
}
:deep(input::-webkit-calendar-picker-indicator) {
  display: none !important;
}
</style>
