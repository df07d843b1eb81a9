<script setup lang="ts">
import { useTeamStore } from './store';

const SIDES = [
  ['a', 'Compare'],
  ['b', 'with'],
] as const;
const team = useTeamStore();
</script>

<template>
  <label v-for="[side, word] in SIDES" :key="side" class="row">
    {{ word }}
    <select :value="team.pair?.[side]" @change="team.pick(side, ($event.target as HTMLSelectElement).value)">
      <option v-for="{ name } in team.raters" :key="name" :value="name">{{ name }}</option>
    </select>
  </label>
</template>

<style scoped>
select {
  max-width: 200px;
}
</style>
