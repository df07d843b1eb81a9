<script setup lang="ts">
import { computed } from 'vue';
import type { Conflict, ConflictChoice } from '#shared/api/team';
import { countOf } from '#shared/format';
import { call } from '../host/service';
import RecordingLink from './RecordingLink.vue';
import { useLive } from './use-live';

const MOST_SHOWN = 200;

const { answer } = useLive(
  () => true,
  () => call('team.conflicts', null),
);
const conflicts = computed(() => answer.value ?? []);
const resolve = (some: Conflict[], keep: ConflictChoice): Promise<void> =>
  call('team.resolve', { keys: some.map(({ key }) => key), keep });
</script>

<template>
  <section v-if="conflicts.length > 0" class="card stack" aria-label="Conflicts">
    <div class="row">
      <h2>{{ countOf(conflicts.length, 'conflict') }}</h2>
      <p class="muted grow">Changed both here and in a copy. The study’s version holds until you choose.</p>
      <button @click="resolve(conflicts, 'study')">Keep the study’s for all</button>
      <button @click="resolve(conflicts, 'copy')">Take the copy’s for all</button>
    </div>
    <table class="data">
      <thead>
        <tr>
          <th>Recording</th>
          <th>What</th>
          <th>In the study</th>
          <th>In the copy</th>
          <th>From</th>
          <th><span class="visually-hidden">Actions</span></th>
        </tr>
      </thead>
      <tbody>
        <!-- By position, so that the focus stays on the same button for the next conflict. -->
        <tr v-for="(conflict, index) in conflicts.slice(0, MOST_SHOWN)" :key="index">
          <td><RecordingLink :id="conflict.recording" :time-s="conflict.timeS" /></td>
          <td>{{ conflict.subject }}</td>
          <td :class="{ muted: conflict.before === null }">{{ conflict.before ?? 'deleted' }}</td>
          <td :class="{ muted: conflict.after === null }">{{ conflict.after ?? 'deleted' }}</td>
          <td class="muted">{{ conflict.file }}</td>
          <td>
            <div class="row actions">
              <button @click="resolve([conflict], 'study')">Keep the study’s</button>
              <button @click="resolve([conflict], 'copy')">Take the copy’s</button>
              <button :disabled="!conflict.canKeepBoth" @click="resolve([conflict], 'both')">
                Keep both
              </button>
            </div>
          </td>
        </tr>
      </tbody>
    </table>
    <p v-if="conflicts.length > MOST_SHOWN" class="muted">
      {{ conflicts.length - MOST_SHOWN }} more follow as these are settled.
    </p>
  </section>
</template>

<style scoped>
td {
  overflow-wrap: anywhere;
}

.actions {
  justify-content: flex-end;
}
</style>
