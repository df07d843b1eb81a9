<script setup lang="ts">
import { sum } from 'd3-array';
import { computed } from 'vue';
import type { Exported } from '#shared/api/export';
import { countOf, formatNumber } from '#shared/format';

const { exported } = defineProps<{ exported: Exported }>();
defineEmits<{ save: [] }>();

const MOST_LISTED = 10;
const megabytes = computed(() => formatNumber(sum(exported.files, ({ bytes }) => bytes.length) / 1e6, 2));
</script>

<template>
  <section class="card stack" aria-label="Last export">
    <div class="row">
      <p class="grow" role="status">
        “{{ exported.folder }}”: {{ countOf(exported.files.length, 'file') }}, {{ megabytes }} MB.
      </p>
      <button @click="$emit('save')">Save again…</button>
    </div>
    <p v-if="exported.reproduced" class="note good">The numbers are the same as the manifest’s.</p>
    <p
      v-for="failure in exported.failures.slice(0, MOST_LISTED)"
      :key="failure"
      class="note danger"
      role="alert"
    >
      {{ failure }}
    </p>
    <p v-if="exported.failures.length > MOST_LISTED" class="problem">
      And {{ exported.failures.length - MOST_LISTED }} more.
    </p>
    <p v-for="warning in exported.warnings.slice(0, MOST_LISTED)" :key="warning" class="note warning">
      {{ warning }}
    </p>
  </section>
</template>
