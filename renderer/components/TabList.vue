<script setup lang="ts">
/** A row of tabs. Each is a stop of the Tab key, which leaves the arrow keys to the view below. */
defineProps<{ label: string; tabs: { id: string; title: string }[] }>();
const selected = defineModel<string>({ required: true });
</script>

<template>
  <div class="tabs" role="tablist" :aria-label="label">
    <button
      v-for="{ id, title } in tabs"
      :key="id"
      role="tab"
      :aria-selected="id === selected"
      @click="selected = id"
    >
      {{ title }}
    </button>
  </div>
</template>
