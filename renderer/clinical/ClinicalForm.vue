<script setup lang="ts">
import { Crosshair, Pencil, Plus } from '@lucide/vue';
import { computed, shallowRef, useId } from 'vue';
import { field, SECOND_STAGE_FIELD, type ClinicalField } from '#shared/study/clinical-fields';
import { clinicalEdit, shownUnit, valueOf } from '#shared/study/clinical-values';
import type { ClinicalValue } from '#shared/study/tables';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';
import { EXCLUSION_FIELD, exclusionEdit } from './exclusion';
import FieldDialog from './FieldDialog.vue';
import ValueInput from './ValueInput.vue';

const { id } = defineProps<{ id: string; exclusion: string | undefined }>();
const session = useSessionStore();
const study = useStudyStore();
const recording = useRecordingStore();
const formId = useId();

const record = computed(() => study.clinical.get(id) ?? {});
const editedField = shallowRef<ClinicalField | null>(null);

function setValue({ key, label }: ClinicalField, value: ClinicalValue | null): Promise<void> {
  return study.edit(`${value === null ? 'Clear' : 'Set'} ${label} of ${id}`, [clinicalEdit(id, key, value)]);
}

function setExclusion(reason: ClinicalValue | null): Promise<void> {
  return study.edit(`${reason === null ? 'Include' : 'Exclude'} ${id}`, [exclusionEdit(id, reason)]);
}
</script>

<template>
  <section class="stack" aria-label="Clinical record">
    <h3>Clinical record</h3>
    <div class="form">
      <div v-for="(known, index) in study.fields" :key="known.key" class="entry" :class="known.type">
        <div class="row name">
          <span class="grow">
            <label :for="`${formId}-${index}`">{{ known.label }}</label>
            <span :id="`${formId}-${index}-unit`" class="muted unit">{{ shownUnit(known) }}</span>
          </span>
          <button
            v-if="known.key === SECOND_STAGE_FIELD"
            class="icon"
            aria-label="The second stage starts at the cursor"
            title="Take the time of the cursor"
            @click="setValue(known, Math.round(recording.cursorS))"
          >
            <Crosshair />
          </button>
          <button
            v-else-if="!session.blind && study.ownFields.includes(known)"
            class="icon"
            :aria-label="`Change the field ${known.label}`"
            title="Change or remove this field"
            @click="editedField = known"
          >
            <Pencil />
          </button>
        </div>
        <ValueInput
          :id="`${formId}-${index}`"
          :field="known"
          :value="valueOf(record, known.key)"
          :multiline="known.key === 'notes'"
          :unit-id="`${formId}-${index}-unit`"
          @commit="setValue(known, $event)"
        />
      </div>
    </div>
    <template v-if="!session.blind">
      <div>
        <button class="quiet" @click="editedField = field('', '', {})"><Plus /> Add a field</button>
      </div>
      <label class="field">
        {{ EXCLUSION_FIELD.label }}
        <ValueInput
          :field="EXCLUSION_FIELD"
          :value="exclusion"
          placeholder="A reason leaves it out of the groups"
          @commit="setExclusion"
        />
      </label>
    </template>
    <FieldDialog v-if="editedField" :field="editedField" @close="editedField = null" />
  </section>
</template>

<style scoped>
.form {
  display: grid;
  gap: 3px;
}
.entry {
  display: grid;
  grid-template-columns: 1fr 70px;
  gap: 2px 4px;
  align-items: center;
  line-height: 1.15;
}
.entry.choice {
  grid-template-columns: 1fr 130px;
}
.entry.text {
  grid-template-columns: 1fr;
}
.name {
  gap: 0;
}
label {
  margin-right: 5px;
}
.unit {
  display: inline-block;
  font-size: 12px;
}
</style>
