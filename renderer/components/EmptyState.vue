<script setup lang="ts">
/** Stands in for a view with nothing to show. The slot says what to do next. */
defineProps<{ title: string }>();
</script>

<template>
  <div class="stack empty-state">
    <h2>{{ title }}</h2>
    <slot />
  </div>
</template>

<style scoped>
.empty-state {
  align-items: center;
  max-width: 520px;
  margin: auto;
  padding: 32px 16px;
  text-align: center;
}
</style>
