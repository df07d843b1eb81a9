<script setup lang="ts">
import { computed, ref } from 'vue';
import { messageOf } from '#shared/errors';
import AppDialog from '../components/AppDialog.vue';
import { saveFile } from '../host/files';
import { call } from '../host/service';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';

const CHOICES = [
  ['all', 'All'],
  ['included', 'All but the excluded ones'],
  ['grouped', 'The cases and controls of the Groups view'],
] as const;

const { annotator } = defineProps<{ annotator: string }>();
const emit = defineEmits<{ close: [] }>();
const session = useSessionStore();
const study = useStudyStore();
const recordings = ref<(typeof CHOICES)[number][0]>('all');
const busy = ref(false);
const problem = ref('');
const shownFields = computed(() =>
  study.fields.filter(({ shownWhenBlind }) => shownWhenBlind).map(({ label }) => label),
);

async function save(): Promise<void> {
  busy.value = true;
  try {
    const bytes = await call('team.blindedCopy', { annotator, recordings: recordings.value });
    await saveFile(`${session.state?.study?.name} for ${annotator}.partum`, bytes);
    emit('close');
  } catch (error) {
    problem.value = messageOf(error);
  } finally {
    busy.value = false;
  }
}
</script>

<template>
  <AppDialog :title="`Blinded copy for ${annotator}`" :width="540" @close="emit('close')">
    <fieldset class="field">
      <legend>Recordings</legend>
      <label v-for="[value, label] in CHOICES" :key="value" class="row">
        <input v-model="recordings" type="radio" name="recordings" :value="value" /> {{ label }}
      </label>
    </fieldset>
    <p>
      <b>In the copy:</b> the signals, this annotator’s own labels, and these fields:
      {{ shownFields.join('; ') }}.
    </p>
    <p>
      <b>Left out:</b> every other clinical field, file headers, blood samples, groups, results, others’
      labels and the audit trail.
    </p>
    <p class="note warning">
      The recordings keep their ids. Make sure that those do not give an outcome away.
    </p>
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    <template #actions>
      <button @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="busy" :aria-busy="busy" @click="save">Save the copy…</button>
    </template>
  </AppDialog>
</template>

<style scoped>
input {
  margin: 0;
}
</style>
