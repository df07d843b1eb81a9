<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import { BUILT_IN_FIELDS } from '#shared/study/clinical-fields';
import { momentField } from '#shared/study/clinical-values';
import type { ClinicalValue, Row } from '#shared/study/tables';
import { useRecordingStore } from '../stores/recording';
import { useStudyStore } from '../stores/study';
import PanelDetails from './PanelDetails.vue';
import { useRowEditor } from './row-editor';
import ValueInput from './ValueInput.vue';

const { id } = defineProps<{ id: string }>();
const study = useStudyStore();
const recording = useRecordingStore();
const editor = useRowEditor('bloodSamples', 'a blood sample');

/** With the range of the cord blood's field. */
const like = (key: string, label: string) => ({
  ...BUILT_IN_FIELDS.filter((known) => known.key === key)[0],
  label,
});
const COLUMNS = [
  { property: 'timeS', title: 'Time', unit: 'h:mm:ss', field: momentField('Time') },
  { property: 'ph', title: 'pH', unit: '', field: like('ph', 'pH') },
  { property: 'baseExcess', title: 'BE', unit: 'mmol/L', field: like('base_excess', 'Base excess') },
  { property: 'lactate', title: 'Lactate', unit: 'mmol/L', field: like('lactate', 'Lactate') },
] as const;

const samples = computed(() =>
  study.bloodSamples.filter((row) => row.recording === id).sort((a, b) => a.timeS - b.timeS),
);

function add(): Promise<void> {
  const timeS = Math.round(recording.cursorS);
  return editor.add({
    id: crypto.randomUUID(),
    recording: id,
    timeS,
    ph: null,
    baseExcess: null,
    lactate: null,
  });
}

function set(row: Row<'bloodSamples'>, property: string, value: ClinicalValue | null): Promise<void> {
  return editor.change(row, (current) => ({ ...current, [property]: value }));
}
</script>

<template>
  <PanelDetails name="samples" title="Blood samples" :count="samples.length">
    <p v-if="samples.length === 0" class="muted">
      Samples taken during the recording. Type them, or import a table.
    </p>
    <div v-else class="cells titles" aria-hidden="true">
      <span v-for="{ title, unit } in COLUMNS" :key="title"
        >{{ title }}<br /><span class="muted">{{ unit }}</span></span
      >
    </div>
    <div v-for="(row, index) in samples" :key="row.id" class="cells">
      <ValueInput
        v-for="{ property, field } in COLUMNS"
        :key="property"
        :field="field"
        :value="row[property] ?? undefined"
        :required="property === 'timeS'"
        :aria-label="`${field.label} of sample ${index + 1}`"
        @commit="set(row, property, $event)"
      />
      <button
        class="icon"
        :aria-label="`Remove sample ${index + 1}`"
        title="Remove"
        @click="editor.remove(row)"
      >
        <X />
      </button>
    </div>
    <button class="quiet" @click="add"><Plus /> Add a sample at the cursor</button>
  </PanelDetails>
</template>

<style scoped>
.cells {
  grid-template-columns: 1.35fr 1fr 1fr 1fr 26px;
}
.cells.titles {
  align-items: start;
  font-size: 12px;
  line-height: 1.1;
}
</style>
