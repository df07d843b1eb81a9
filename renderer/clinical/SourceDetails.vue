<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { field, type ClinicalField } from '#shared/study/clinical-fields';
import { readClinicalValue } from '#shared/study/clinical-values';
import type { Row } from '#shared/study/tables';
import { call, onServiceEvent } from '../host/service';
import { liveTable } from '../stores/live-table';
import FieldDialog from './FieldDialog.vue';
import PanelDetails from './PanelDetails.vue';

const { recording } = defineProps<{ recording: Row<'recordings'> }>();
const headers = liveTable('headers');
const entries = computed(() => headers.rows.value.flatMap(({ fields }) => fields));
const promoted = shallowRef<{ field: ClinicalField; texts: [string, string][] } | null>(null);

void headers.load(recording.id);
onServiceEvent('rows', ({ changes }) => (changes ? headers.apply(changes) : void headers.load(recording.id)));

/** Offers to make a clinical field of a header field, so that it can be a column, a filter or matched on. */
async function promote(name: string): Promise<void> {
  const rows = (await call('study.rows', { table: 'headers' })) as Row<'headers'>[];
  const texts = rows.flatMap((row): [string, string][] => {
    const entry = row.fields.find(([other]) => other === name);
    return entry ? [[row.recording, entry[1]]] : [];
  });
  const asNumber = field('', name.slice(0, 60), {});
  const isText = texts.some(([, text]) => typeof readClinicalValue(asNumber, text) === 'string');
  promoted.value = { field: isText ? { ...asNumber, type: 'text' } : asNumber, texts };
}
</script>

<template>
  <PanelDetails name="header" title="Imported header" :count="entries.length">
    <p class="muted">
      {{ recording.source }} ({{ recording.format }}), imported {{ recording.importedAt.slice(0, 10) }}
    </p>
    <table v-if="entries.length > 0" class="data" aria-label="Imported header">
      <tbody>
        <tr v-for="([name, text], index) in entries" :key="index">
          <th scope="row">{{ name }}</th>
          <td>{{ text }}</td>
          <td class="number">
            <button
              class="icon"
              :aria-label="`Make a field of ${name}`"
              title="Make it a clinical field, for the table and for rules"
              @click="promote(name)"
            >
              <Plus />
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <FieldDialog v-if="promoted" v-bind="promoted" @close="promoted = null" />
  </PanelDetails>
</template>

<style scoped>
table.data :is(th, td) {
  padding: 0 4px 0 0;
  font-weight: 400;
}
</style>
