<script setup lang="ts" generic="Value extends string | number">
/** A row of checkboxes of which at least one stays ticked. */
defineProps<{ label: string; choices: [value: Value, label: string][] }>();
const ticked = defineModel<Value[]>({ required: true });

function keepLast(event: Event, value: Value): void {
  if (ticked.value.length === 1 && ticked.value[0] === value) event.preventDefault();
}
</script>

<template>
  <div class="row wrap" role="group" :aria-label="label">
    <label v-for="[value, text] in choices" :key="value" class="row tick">
      <input v-model="ticked" type="checkbox" :value @click="keepLast($event, value)" />
      {{ text }}
    </label>
  </div>
</template>

<style scoped>
.tick {
  gap: 3px;
  margin-right: 6px;
}
</style>
