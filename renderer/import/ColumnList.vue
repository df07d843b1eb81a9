<script setup lang="ts">
import { computed } from 'vue';
import {
  APGAR_ROLE,
  FIGO_ROLE,
  IDENTIFYING_ROLE,
  NEW_FIELD_ROLE,
  NONE,
  UNKNOWN,
  type SheetOptions,
} from '#shared/import/options';
import { overlaid } from '#shared/import/remembered';
import type { SheetReport } from '#shared/import/reports';
import { FIGO_CLASSES } from '#shared/study/tables';
import { vShows } from '../components/shows';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';

/** A sheet's columns down the page, each with its role, unit, examples and the values that need a word. */
const props = defineProps<{
  report: SheetReport;
  options: SheetOptions;
  labelOf: (role: string) => string;
}>();
const emit = defineEmits<{ correct: [change: SheetOptions] }>();
const session = useSessionStore();
const study = useStudyStore();

const SHARED_ROLES = [NONE, NEW_FIELD_ROLE, IDENTIFYING_ROLE];

const columns = computed(() =>
  (props.report.detected.columns ?? []).map((label, index) => {
    const {
      examples,
      identifies = null,
      field,
      unit,
      units = [],
      odd = [],
    } = props.report.columns.at(index) ?? {};
    const role = props.report.roles[index];
    const shown =
      examples ?? props.report.detected.firstRows?.slice(0, 3).flatMap((row) => row.at(index) || []) ?? [];
    const choices =
      role === FIGO_ROLE ? FIGO_CLASSES : (study.fields.find(({ key }) => key === field)?.choices ?? []);
    return {
      label,
      role,
      identifies,
      unit,
      units,
      odd,
      choices,
      examples: session.blind ? '' : shown.join(' · '),
    };
  }),
);

const valueOf = (event: Event): string => (event.target as HTMLInputElement).value.trim();

/** A role that belongs to one column is taken from the column that had it. */
function setRole(column: string, role: string): void {
  const others =
    props.options.roles?.filter(
      ([name, known]) => name !== column && (known !== role || SHARED_ROLES.includes(role)),
    ) ?? [];
  emit('correct', {
    roles: [...others, [column, role]],
    units: props.options.units?.filter(([name]) => name !== column),
  });
}

function recode(column: string, text: string, meaning: string): void {
  emit('correct', { recodings: overlaid(props.options.recodings, [[column, text, meaning]]) });
}
</script>

<template>
  <table
    v-if="columns.length > 0"
    class="data small"
    :class="{ wide: report.kind === 'classes' }"
    aria-label="Columns"
  >
    <thead>
      <tr>
        <th scope="col">Column</th>
        <th scope="col">Read as</th>
        <th scope="col">Unit</th>
        <th scope="col">Examples</th>
      </tr>
    </thead>
    <tbody>
      <template
        v-for="{ label, role, identifies, unit, units, odd, choices, examples } in columns"
        :key="label"
      >
        <tr :class="{ muted: role === NONE }">
          <th scope="row" class="truncate" :title="label">{{ label }}</th>
          <td>
            <select
              class="role"
              :value="role"
              :aria-label="`Read ${label} as`"
              @change="setRole(label, valueOf($event))"
            >
              <option v-for="each in [...report.possibleRoles, NONE]" :key="each" :value="each">
                {{ labelOf(each) }}
              </option>
            </select>
          </td>
          <td>
            <select
              v-if="units.length > 1"
              :value="unit"
              :aria-label="`Unit of ${label}`"
              @change="emit('correct', { units: overlaid(options.units, [[label, valueOf($event)]]) })"
            >
              <option v-for="each in units" :key="each">{{ each }}</option>
            </select>
            <template v-else>{{ unit }}</template>
          </td>
          <td class="truncate examples">
            <span v-if="identifies" class="badge warning" title="This could tell who a patient is">{{
              identifies
            }}</span>
            {{ examples }}
          </td>
        </tr>
        <tr v-for="{ text, count, recodedAs } in odd" :key="text" class="odd">
          <td class="truncate" :title="text">“{{ text }}” × {{ count }} is</td>
          <td>
            <select
              v-if="choices.length > 0"
              class="role"
              :value="recodedAs ?? ''"
              :aria-label="`${label}: ${text} is`"
              @change="recode(label, text, valueOf($event))"
            >
              <option value="">choose…</option>
              <option v-for="choice in [...choices, UNKNOWN]" :key="choice">{{ choice }}</option>
            </select>
            <input
              v-else
              class="role"
              maxlength="200"
              :placeholder="role === APGAR_ROLE ? 'such as 9/10/10' : 'the right value'"
              v-shows="recodedAs"
              :aria-label="`${label}: ${text} is`"
              @change="recode(label, text, valueOf($event))"
            />
          </td>
          <td colspan="2">
            <template v-if="recodedAs === null">
              <button
                v-if="choices.length === 0"
                class="link"
                :aria-label="`${label}: ${text} is unknown`"
                @click="recode(label, text, UNKNOWN)"
              >
                {{ UNKNOWN }}
              </button>
              <span class="badge warning">not understood</span>
            </template>
          </td>
        </tr>
      </template>
    </tbody>
  </table>
</template>

<style scoped>
table.data :is(th, td) {
  padding-block: 1px;
}
table.data :is(select, input) {
  height: 21px;
  min-height: 0;
  padding-block: 0;
}
.truncate {
  max-width: 190px;
}
.role {
  width: 180px;
}
.wide .role {
  width: 240px;
}
.examples {
  width: 100%;
  max-width: 0;
}
table.data .odd td:first-child {
  padding-left: 22px;
}
.link {
  margin-right: 8px;
}
</style>
