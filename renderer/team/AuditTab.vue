<script setup lang="ts">
import { Download } from '@lucide/vue';
import { refDebounced } from '@vueuse/core';
import { computed, ref, watch } from 'vue';
import type { ChangeInWords } from '#shared/team/describe-change';
import EmptyState from '../components/EmptyState.vue';
import { formatMoment } from '../components/moment';
import { saveFile } from '../host/files';
import { call } from '../host/service';
import { useSessionStore } from '../stores/session';
import RecordingLink from './RecordingLink.vue';
import { useLive } from './use-live';

const PAGE = 100;
const CHANGES_FOLDED = 2;

const session = useSessionStore();
const typed = ref('');
const search = refDebounced(typed, 200);
/** For each page that was left for an older one, the number of its last entry. */
const pageEnds = ref<number[]>([]);
const unfolded = ref(new Set<number>());
watch(search, () => (pageEnds.value = []));

const { answer, busy } = useLive(
  () => ({ search: search.value, below: pageEnds.value.at(-1), viewer: [session.blind, session.annotator] }),
  ({ search, below }) => call('team.audit', { search, below, limit: PAGE + 1 }),
);
const entries = computed(() => answer.value?.slice(0, PAGE) ?? []);

function wording({ before, after }: ChangeInWords): string {
  if (before === null) return after ?? '';
  return after === null ? `${before} (removed)` : `${before} → ${after}`;
}

const save = async (): Promise<void> =>
  saveFile('audit-trail.csv', await call('team.auditCsv', { search: search.value }));
</script>

<template>
  <div class="row">
    <input
      v-model="typed"
      class="search"
      type="search"
      maxlength="200"
      aria-label="Search the audit trail"
      placeholder="Search by person, recording, value or date (2025-03)"
    />
    <span class="grow muted">{{ session.blind ? 'Blind mode: only your own labelling is shown.' : '' }}</span>
    <button :disabled="pageEnds.length === 0" @click="pageEnds.pop()">Newer</button>
    <button :disabled="(answer?.length ?? 0) <= PAGE" @click="pageEnds.push(entries[PAGE - 1].number)">
      Older
    </button>
    <button :disabled="entries.length === 0" @click="save"><Download /> Save as CSV</button>
  </div>
  <EmptyState
    v-if="answer?.length === 0"
    :title="search ? 'Nothing matches' : 'Nothing has been changed yet'"
  >
    <p class="muted">
      {{
        search ? 'Try fewer words.' : 'Every label and edit will be listed here, with who made it and when.'
      }}
    </p>
  </EmptyState>
  <div
    v-else
    class="card grow scroll trail"
    role="region"
    aria-label="Audit trail"
    tabindex="0"
    :aria-busy="busy || typed !== search"
  >
    <table class="data">
      <thead>
        <tr>
          <th class="when">When</th>
          <th class="who">Who</th>
          <th class="action">Action</th>
          <th>Changes</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="{ number, at, author, description, merged, changes, changeCount } in entries"
          :key="number"
        >
          <td>{{ formatMoment(at) }}</td>
          <td>{{ author }} <span v-if="merged" class="badge">in a copy</span></td>
          <td>{{ description }}</td>
          <td>
            <div
              v-for="(change, index) in unfolded.has(number) ? changes : changes.slice(0, CHANGES_FOLDED)"
              :key="index"
            >
              <RecordingLink :id="change.recording" :time-s="change.timeS" />{{ ' ' }}
              <span class="muted">{{ change.subject }}:</span> {{ wording(change) }}
            </div>
            <button
              v-if="changeCount > CHANGES_FOLDED"
              class="link"
              :aria-expanded="unfolded.has(number)"
              @click="unfolded.delete(number) || unfolded.add(number)"
            >
              {{ unfolded.has(number) ? 'Fewer' : `${changeCount - CHANGES_FOLDED} more` }}
            </button>
            <span v-if="unfolded.has(number) && changeCount > changes.length" class="muted">
              · Search, or save as CSV, for the other {{ changeCount - changes.length }}.
            </span>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.search {
  width: 380px;
}

.trail {
  padding: 0;
}

table {
  table-layout: fixed;
}

th {
  position: sticky;
  top: 0;
  background: var(--surface);
}

td {
  vertical-align: top;
  overflow-wrap: anywhere;
}

.when {
  width: 165px;
}

.who {
  width: 180px;
}

.action {
  width: 26%;
}
</style>
