<script setup lang="ts">
import { computed } from 'vue';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';
import BloodSamples from './BloodSamples.vue';
import ClinicalForm from './ClinicalForm.vue';
import FigoSection from './FigoSection.vue';
import ProtocolList from './ProtocolList.vue';
import SourceDetails from './SourceDetails.vue';
import './panel.css';

const session = useSessionStore();
const recording = useRecordingStore();
const study = useStudyStore();
const exclusion = computed(() => study.exclusions.find((row) => row.recording === recording.id)?.reason);
</script>

<template>
  <div class="clinical-panel scroll">
    <!-- Keyed, so that what is still being typed goes to the recording that it was typed for. -->
    <div v-if="recording.row" :key="recording.row.id">
      <section v-if="exclusion !== undefined">
        <p class="note warning">Excluded: {{ exclusion }}</p>
      </section>
      <FigoSection :recording="recording.row" />
      <ClinicalForm :id="recording.row.id" :exclusion="exclusion" />
      <section v-if="session.blind" class="muted small">Outcomes are hidden in blind mode.</section>
      <template v-else>
        <BloodSamples :id="recording.row.id" />
        <ProtocolList :id="recording.row.id" />
        <SourceDetails :recording="recording.row" />
      </template>
      <section v-if="recording.row.credit" class="muted small">Data: {{ recording.row.credit }}</section>
    </div>
  </div>
</template>
