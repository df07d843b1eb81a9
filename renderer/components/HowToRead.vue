<script setup lang="ts">
defineProps<{ citation?: string }>();
</script>

<template>
  <details class="card">
    <summary>How to read this</summary>
    <div class="stack text">
      <slot />
      <p v-if="citation" class="muted small">{{ citation }}</p>
    </div>
  </details>
</template>

<style scoped>
summary {
  font-weight: 600;
}

.text {
  max-width: 90ch;
  padding-top: 6px;
}
</style>
