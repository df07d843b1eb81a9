<script setup lang="ts">
import { computed } from 'vue';
import { MISSING } from '#shared/format';
import type { Group, Grouping } from '#shared/groups/assign';
import { inWords } from '#shared/reasons/in-words';
import { describeLinks } from '#shared/study/links';
import GroupName from '../widgets/GroupName.vue';
import CountLink from './CountLink.vue';

const { grouping } = defineProps<{ grouping: Grouping }>();

const side = (group: Group, name: string) => ({
  group,
  name,
  ids: grouping.members.filter((member) => member.group === group).map(({ id }) => id),
});
const sides = computed(() => [side('case', 'Cases'), side('control', 'Controls')]);
</script>

<template>
  <section class="card stack">
    <h2>Who is in</h2>
    <table class="data" aria-label="Inclusion flow">
      <thead>
        <tr>
          <th scope="col">Step</th>
          <th scope="col" class="number">Drop out</th>
          <th scope="col" class="number">Cases lost</th>
          <th scope="col" class="number">Controls lost</th>
          <th scope="col" class="number">Remain</th>
        </tr>
      </thead>
      <tbody>
        <tr>
          <td colspan="4">Recordings in the study</td>
          <td class="number">{{ grouping.members.length }}</td>
        </tr>
        <tr v-for="(step, index) in grouping.flow" :key="index">
          <td>{{ inWords(step.label) }}</td>
          <td class="number"><CountLink :label="inWords(step.label)" :ids="step.dropped" /></td>
          <td class="number">{{ step.cases || MISSING }}</td>
          <td class="number">{{ step.controls || MISSING }}</td>
          <td class="number">{{ step.remaining }}</td>
        </tr>
      </tbody>
    </table>
    <div class="sides" aria-live="polite">
      <div v-for="{ group, name, ids } in sides" :key="group" class="card">
        <div class="row">
          <h3 class="grow">
            <GroupName :group="group">{{ name }}</GroupName>
          </h3>
          <CountLink class="total" :label="name" :ids="ids" />
        </div>
        <p class="muted small">{{ grouping.descriptions[group] }}</p>
        <p v-if="ids.length === 0" class="problem">
          Nobody yet. Fill in the values that the rule needs, or widen it.
        </p>
      </div>
    </div>
    <p v-if="describeLinks(grouping.linked)" class="muted small">
      {{ describeLinks(grouping.linked) }}. A model is never trained on one of a woman’s recordings and tested
      on another.
    </p>
  </section>
</template>

<style scoped>
th,
.number {
  white-space: nowrap;
}
.number {
  justify-content: end;
}
.sides {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
.total {
  justify-content: end;
  font-size: 20px;
  font-weight: 600;
}
</style>
