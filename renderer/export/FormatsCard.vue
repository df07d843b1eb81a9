<script setup lang="ts">
import { COLUMN_MM } from '#shared/export/drawing';
import { useExportStore } from './store';
import TickList from './TickList.vue';

const store = useExportStore();
</script>

<template>
  <section class="card stack" aria-label="Formats">
    <h2>Formats</h2>
    <div class="settings">
      <span>Figures as</span>
      <TickList
        v-model="store.options.figureFormats"
        label="Formats of the figures"
        :choices="[
          ['svg', 'SVG'],
          ['pdf', 'PDF'],
          ['png', 'PNG'],
          ['csv', 'Numbers as CSV'],
        ]"
      />
      <template v-if="store.options.figureFormats.includes('png')">
        <span>PNG at</span>
        <TickList
          v-model="store.options.dpi"
          label="Resolutions of PNG"
          :choices="[
            [300, '300 dpi'],
            [600, '600 dpi'],
          ]"
        />
      </template>
      <label for="export-column">Figure width</label>
      <select id="export-column" v-model="store.options.column">
        <option value="auto">One column or two, as each needs</option>
        <option value="single">One column, {{ COLUMN_MM.single }} mm</option>
        <option value="double">Two columns, {{ COLUMN_MM.double }} mm</option>
      </select>
      <label for="export-page">Page size</label>
      <select id="export-page" v-model="store.options.page">
        <option value="a4">A4</option>
        <option value="letter">US Letter</option>
      </select>
    </div>
  </section>
</template>

<style scoped>
.settings {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 6px 12px;
  align-items: center;
  justify-items: start;
}
</style>
