<script setup lang="ts">
import { computed } from 'vue';
import * as z from 'zod';
import { PARAMETER_GROUPS } from '#shared/catalogue/overrides';
import type { ParameterGroup, Stage } from '#shared/parameters/spec';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import { useTuningStore } from '../stores/tuning';
import ParameterField from './ParameterField.vue';
import ParameterSets from './ParameterSets.vue';

const STAGE_TITLES: Record<Stage, string> = {
  transform: 'Signal and windows',
  fit: 'Fit',
  rule: 'Rule and display',
};

const recording = useRecordingStore();
const tuning = useTuningStore();
const explained = useSessionStore().viewPreference('parameters.explained', z.boolean(), true);

/** The open tab's method comes first. */
const groups = computed(() =>
  [...PARAMETER_GROUPS].sort((a, b) => +(b.id === recording.tab) - +(a.id === recording.tab)),
);

function sections({ id, parameters }: ParameterGroup) {
  const fields = Object.entries(parameters).map(([key, spec]) => ({ name: `${id}.${key}`, spec }));
  return Object.entries(STAGE_TITLES)
    .map(([stage, title]) => ({ title, fields: fields.filter(({ spec }) => spec.stage === stage) }))
    .filter((section) => section.fields.length > 0);
}

const inGroup = (group: ParameterGroup) => (name: string) => name.startsWith(`${group.id}.`);
</script>

<template>
  <div class="stack panel">
    <ParameterSets />
    <div class="grow scroll form">
      <details v-for="(group, index) in groups" :key="`${recording.tab} ${group.id}`" :open="index === 0">
        <summary>{{ group.title }}</summary>
        <template v-for="{ title, fields } in sections(group)" :key="title">
          <h3 v-if="sections(group).length > 1" class="muted small">{{ title }}</h3>
          <ParameterField
            v-for="field in fields"
            :key="field.name"
            v-bind="field"
            :draft="tuning.draft"
            :problems="tuning.problems"
            :explained="explained"
            @update="tuning.replace"
          />
        </template>
        <button
          :disabled="!Object.keys(tuning.draft).some(inGroup(group))"
          @click="tuning.reset(inGroup(group))"
        >
          Reset {{ group.title }}
        </button>
      </details>
      <label class="row small"><input v-model="explained" type="checkbox" /> Explain each parameter</label>
    </div>
  </div>
</template>

<style scoped>
.panel {
  gap: 0;
}

.form {
  padding: 0 6px 10px 10px;
}

details {
  padding: 6px 0;
  border-bottom: 1px solid var(--border);
}

summary {
  font-weight: 600;
}

h3 {
  margin-top: 6px;
  letter-spacing: 0.04em;
  text-transform: uppercase;
}

details > button,
.form > label {
  margin-top: 6px;
}
</style>
