<script setup lang="ts">
import { computed, ref } from 'vue';

/** The first few of a list that may be long, and the rest on request. An empty list shows nothing. */
const props = defineProps<{ title: string; items: string[]; inline?: boolean }>();

const showsAll = ref(false);
const shown = computed(() => (showsAll.value ? props.items : props.items.slice(0, props.inline ? 20 : 5)));
</script>

<template>
  <section v-if="items.length > 0" :aria-label="title">
    <h4>{{ title }}</h4>
    <p v-if="inline" class="small">{{ shown.join(', ') }}</p>
    <ul v-else class="small">
      <li v-for="(item, i) in shown" :key="i">{{ item }}</li>
    </ul>
    <button v-if="shown.length < items.length" class="link small" @click="showsAll = true">
      Show all {{ items.length }}
    </button>
  </section>
</template>

<style scoped>
section {
  overflow-wrap: anywhere;
}

ul {
  margin: 0;
  padding-left: 18px;
}
</style>
