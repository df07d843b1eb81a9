<script setup lang="ts">
import { computed } from 'vue';
import { CTU_UHB_CREDIT } from '#shared/import/public-data';
import { DOWNLOAD_JOB, IMPORT_JOB } from '#shared/import/reports';
import AppDialog from '../components/AppDialog.vue';
import { call } from '../host/service';
import { useSessionStore } from '../stores/session';
import ImportPreview from './ImportPreview.vue';
import ImportSummary from './ImportSummary.vue';
import { useImportStore } from './store';

const session = useSessionStore();
const importing = useImportStore();
const job = computed(() => session.jobs.find(({ title }) => title === IMPORT_JOB || title === DOWNLOAD_JOB));
const progress = computed(() =>
  importing.step === 'loading' ? { title: 'Opening the files', ...importing.loaded } : job.value,
);
const isDownload = computed(() => importing.step === 'download');
const failure = computed(() => (isDownload.value ? importing.downloadFailure : null));

async function cancel(): Promise<void> {
  if (importing.step === 'loading' || failure.value) importing.close();
  else if (job.value) await call('session.cancelJob', { id: job.value.id });
}
</script>

<template>
  <ImportPreview v-if="importing.step === 'preview' && importing.selected" :entry="importing.selected" />
  <ImportSummary v-else-if="importing.step === 'summary'" />
  <AppDialog
    v-else-if="importing.step !== 'closed'"
    :title="isDownload ? 'The public CTU-UHB database' : 'Import'"
    :width="480"
    @close="cancel"
  >
    <p v-if="isDownload" class="muted">Please cite it where you use it. {{ CTU_UHB_CREDIT }}.</p>
    <template v-if="failure">
      <p class="note danger" role="alert">{{ failure }}</p>
      <p class="muted">
        You can also download the database on another computer, and drop its folder or zip archive here.
      </p>
    </template>
    <label v-else class="field" aria-busy="true">
      <span v-if="progress?.total">{{ progress.title }}: {{ progress.done }} of {{ progress.total }}</span>
      <span v-else>{{ progress?.title ?? 'Starting' }}…</span>
      <progress v-if="progress?.total" :value="progress.done" :max="progress.total" />
      <progress v-else />
    </label>
    <template #actions>
      <button @click="cancel">{{ failure ? 'Close' : 'Cancel' }}</button>
      <button v-if="failure" class="primary" @click="importing.downloadDatabase">Try again</button>
    </template>
  </AppDialog>
</template>

<style scoped>
progress {
  width: 100%;
}
</style>
