<script setup lang="ts">
import { Send } from '@lucide/vue';
import { computed } from 'vue';
import { countOf } from '#shared/format';
import EmptyState from '../components/EmptyState.vue';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';
import { saveWholeCopy } from './save-copy';
import { useTeamStore } from './store';

const session = useSessionStore();
const study = useStudyStore();
const team = useTeamStore();
const own = computed(() => team.annotators.find(({ name }) => name === session.annotator));
</script>

<template>
  <EmptyState v-if="own" :title="own.name">
    <progress :value="own.reviewed" :max="study.recordings.length || 1" aria-label="Recordings reviewed" />
    <p>
      {{ own.reviewed }} of {{ countOf(study.recordings.length, 'recording') }} reviewed,
      {{ own.classed }} given a FIGO class, {{ countOf(own.marks, 'mark') }}.
    </p>
    <template v-if="session.blindedCopy">
      <button class="primary" @click="saveWholeCopy"><Send /> Save a copy to send back…</button>
      <p class="muted">
        Send it whenever you like, and go on working here. Each merge takes only what is new since the last
        one.
      </p>
    </template>
    <p v-else class="muted">Others’ work, agreement and merging are hidden in blind mode.</p>
  </EmptyState>
</template>
