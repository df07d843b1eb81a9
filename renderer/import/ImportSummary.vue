<script setup lang="ts">
import { computed } from 'vue';
import { SHEET_CONTENTS } from '#shared/import/options';
import { summariseImport } from '#shared/import/reports';
import AppDialog from '../components/AppDialog.vue';
import { pickFiles } from '../host/files';
import { useSessionStore } from '../stores/session';
import ShortList from './ShortList.vue';
import { useImportStore } from './store';

const session = useSessionStore();
const importing = useImportStore();

const sheets = computed(() =>
  importing.entries.flatMap(({ name, holds }) =>
    holds && holds !== 'recordings' ? [{ name, contents: SHEET_CONTENTS[holds] }] : [],
  ),
);
const problems = computed(() =>
  importing.reports.flatMap(({ name, problem }) => (problem && !problem.holds ? [{ name, ...problem }] : [])),
);
const refused = computed(() => problems.value.filter(({ passedOver }) => !passedOver));
const passedOver = computed(() =>
  problems.value.filter((problem) => problem.passedOver).map(({ name, cause }) => `${name}: ${cause}`),
);
const waiting = computed(() => new Set(importing.entries.map(({ name }) => name)));

/** Files with the same warning share a line. A duplicate's warnings may quote outcomes. */
const warnings = computed(() => {
  const files = new Map<string, string[]>();
  for (const { name, recordings } of importing.reports) {
    const shown = recordings.filter(({ outcome }) => outcome === 'added' || !session.blind);
    for (const text of new Set(shown.flatMap((recording) => recording.warnings)))
      files.set(text, [...(files.get(text) ?? []), name]);
  }
  return [...files].map(
    ([text, names]) =>
      `${names.slice(0, 3).join(', ')}${names.length > 3 ? ` and ${names.length - 3} more` : ''}: ${text}`,
  );
});
</script>

<template>
  <AppDialog title="Import finished" :width="780" @close="importing.close">
    <p class="note" :class="refused.length > 0 ? 'warning' : 'good'" role="status">
      {{ summariseImport(importing.reports) }}
    </p>
    <section v-if="sheets.length > 0" aria-label="Still to merge">
      <h4>Still to merge</h4>
      <div v-for="{ name, contents } in sheets" :key="name" class="row file">
        <p class="grow">
          <b>{{ name }}</b> holds {{ contents }}.
        </p>
        <button :aria-label="`Review ${name}`" @click="importing.show(name)">Review…</button>
      </div>
    </section>
    <section v-if="refused.length > 0" aria-label="Refused">
      <h4>Refused</h4>
      <div v-for="{ name, cause, asks } in refused" :key="name" class="row file">
        <p class="grow">
          <b>{{ name }}</b>: {{ cause }}
        </p>
        <button
          v-if="asks && waiting.has(name)"
          :aria-label="`Correct ${name}`"
          @click="importing.show(name)"
        >
          Correct…
        </button>
      </div>
    </section>
    <ShortList title="To check" :items="warnings" />
    <ShortList title="Passed over" :items="passedOver" />
    <template #actions>
      <button @click="pickFiles().then(importing.begin)">Add files…</button>
      <span class="grow" />
      <button class="primary" autofocus @click="importing.close">Done</button>
    </template>
  </AppDialog>
</template>

<style scoped>
.file {
  padding: 4px 0;
  border-bottom: 1px solid var(--border);
  overflow-wrap: anywhere;
}
</style>
