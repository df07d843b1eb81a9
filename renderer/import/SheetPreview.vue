<script setup lang="ts">
import { computed } from 'vue';
import { countOf } from '#shared/format';
import { APGAR_ROLE, IDENTIFYING_ROLE, NONE, type SheetOptions } from '#shared/import/options';
import { SHEET_ITEMS, type Settlement, type SheetReport } from '#shared/import/reports';
import { STAGES } from '#shared/team/stages';
import { vShows } from '../components/shows';
import { useStudyStore } from '../stores/study';
import ClassSource from './ClassSource.vue';
import ColumnList from './ColumnList.vue';
import RowMatching from './RowMatching.vue';
import SheetConflicts from './SheetConflicts.vue';
import ShortList from './ShortList.vue';

const props = defineProps<{ report: SheetReport; options: SheetOptions }>();
const emit = defineEmits<{ correct: [change: SheetOptions] }>();
const settlement = defineModel<Settlement>('settlement', { required: true });

const ROLE_LABELS = new Map<string, string>([
  [NONE, 'leave out'],
  ['recording', 'Recording id'],
  ['new', 'a new field'],
  [IDENTIFYING_ROLE, 'a new identifying field'],
  [APGAR_ROLE, 'Apgar scores, as 5/7/9'],
  ['figo', 'FIGO class'],
  ['phase', 'Name'],
  ...Object.entries(STAGES).map(([stage, name]) => [stage, `Class: ${name}`] as const),
]);

const study = useStudyStore();
const lacksIds = computed(
  () =>
    !props.report.roles.includes('recording') &&
    (!props.report.problem || props.report.problem.asks === 'recording'),
);
const lacksAnnotator = computed(
  () => props.report.annotators.length === 1 && !props.report.roles.includes('annotator'),
);

function labelOf(role: string): string {
  if (role === 'ph' && props.report.kind === 'blood-samples') return 'pH';
  if (role === 'recording' && props.report.keyField) return `the key, ${labelOf(props.report.keyField)}`;
  return (
    ROLE_LABELS.get(role) ??
    study.fields.find(({ key }) => key === role)?.label ??
    role[0].toUpperCase() + role.slice(1)
  );
}

const valueOf = (event: Event): string | undefined =>
  (event.target as HTMLInputElement).value.trim().slice(0, 200) || undefined;
</script>

<template>
  <div class="stack">
    <p v-if="!report.problem" class="row wrap" role="status">
      <span class="badge good">{{ countOf(report.matched, 'recording') }} matched</span>
      <span class="badge good">{{ countOf(report.added, ...SHEET_ITEMS[report.kind]) }} to add</span>
      <span v-if="report.unchanged > 0" class="badge">{{ report.unchanged }} already there</span>
      <span class="badge" :class="{ warning: report.conflicts.length > 0 }">{{
        countOf(report.conflicts.length, 'conflict')
      }}</span>
      <span class="badge" :class="{ warning: report.unknownIds.length > 0 }">{{
        countOf(report.unknownIds.length, 'unknown id')
      }}</span>
      <span v-if="report.withoutRow.length > 0" class="badge warning"
        >{{ report.withoutRow.length }} without a row</span
      >
      <span v-if="report.remembered" class="badge">read as last time</span>
      <span v-if="report.refusedRows.length > 0" class="badge danger"
        >{{ countOf(report.refusedRows.length, 'row') }} refused</span
      >
    </p>

    <ClassSource
      v-if="lacksAnnotator && report.kind === 'clinical'"
      :annotator="report.annotators[0]"
      :named="options.annotator"
      @correct="emit('correct', $event)"
    />
    <RowMatching :report="report" :options="options" @correct="emit('correct', $event)" />
    <SheetConflicts v-if="report.conflicts.length > 0" v-model="settlement" :conflicts="report.conflicts" />
    <ColumnList :report="report" :options="options" :label-of="labelOf" @correct="emit('correct', $event)" />

    <div v-if="lacksIds || lacksAnnotator || report.kind === 'classes'" class="row">
      <label v-if="lacksIds" class="field">
        <span class="muted small">Recording that it belongs to</span>
        <select
          :value="options.recording ?? ''"
          :aria-invalid="report.problem?.asks === 'recording'"
          @change="emit('correct', { recording: valueOf($event) })"
        >
          <option value="">the one named like the file</option>
          <option v-for="{ id } in study.recordings" :key="id" :value="id">{{ id }}</option>
        </select>
      </label>
      <label v-if="lacksAnnotator" class="field">
        <span class="muted small">Annotator who made these labels</span>
        <input
          size="30"
          v-shows="options.annotator"
          :placeholder="report.annotators[0]"
          @change="emit('correct', { annotator: valueOf($event) })"
        />
      </label>
      <label v-if="report.kind === 'classes'" class="field">
        <span class="muted small">Code for an uninterpretable trace</span>
        <input
          v-shows="options.uninterpretable"
          placeholder="none"
          @change="emit('correct', { uninterpretable: valueOf($event) })"
        />
      </label>
    </div>

    <template v-if="!report.problem">
      <ShortList title="Not in the study, so left out" :items="report.unknownIds" inline />
      <ShortList title="Recordings without a row" :items="report.withoutRow" inline />
      <ShortList title="New fields" :items="report.newFields" inline />
      <ShortList
        title="Refused rows"
        :items="report.refusedRows.map(({ row, cause }) => `Row ${row}: ${cause}`)"
      />
      <ShortList title="To check" :items="report.warnings" />
    </template>
  </div>
</template>
