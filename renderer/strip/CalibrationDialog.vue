<script setup lang="ts">
import { ref } from 'vue';
import AppDialog from '../components/AppDialog.vue';
import { NOMINAL_PX_PER_CM, PX_PER_CM_RANGE, useViewportStore } from './viewport';

/** The long side of a bank card (ISO/IEC 7810, ID-1). */
const CARD_CM = 8.56;
const RULER_CM = 10;

const emit = defineEmits<{ close: [] }>();
const viewport = useViewportStore();
const pxPerCm = ref(viewport.paper.pxPerCm);

function apply(): void {
  viewport.setPaper({ pxPerCm: pxPerCm.value });
  emit('close');
}
</script>

<template>
  <AppDialog title="Calibrate the screen" :width="RULER_CM * PX_PER_CM_RANGE[1] + 60" @close="emit('close')">
    <p>
      Hold a bank card or a ruler against the screen, and move the slider until the drawing matches it. Do it
      again after changing the screen or the zoom of the window.
    </p>
    <label class="row">
      Scale
      <input
        v-model.number="pxPerCm"
        class="grow"
        type="range"
        :min="PX_PER_CM_RANGE[0]"
        :max="PX_PER_CM_RANGE[1]"
        step="0.1"
      />
      <span class="value">{{ pxPerCm.toFixed(1) }} px/cm</span>
    </label>
    <div class="bank-card" :style="{ width: `${CARD_CM * pxPerCm}px` }">The long side of a bank card</div>
    <div class="ruler small">
      <span v-for="cm in RULER_CM" :key="cm" :style="{ width: `${pxPerCm}px` }">{{ cm }}</span>
      &nbsp;cm
    </div>
    <template #actions>
      <button @click="pxPerCm = NOMINAL_PX_PER_CM">Reset</button>
      <button class="primary" @click="apply">Use this scale</button>
    </template>
  </AppDialog>
</template>

<style scoped>
.value {
  width: 80px;
}

.bank-card {
  display: grid;
  flex: none;
  place-items: center;
  height: 90px;
  border: 1px solid var(--accent);
  border-radius: 10px;
  background: var(--selected);
}

.ruler {
  display: flex;
  box-shadow: inset 1px 0 var(--text);
}

.ruler > span {
  flex: none;
  padding-right: 3px;
  border: solid var(--text);
  border-width: 1px 1px 0 0;
  text-align: right;
}
</style>
