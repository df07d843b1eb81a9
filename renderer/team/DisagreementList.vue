<script setup lang="ts">
import { Check } from '@lucide/vue';
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, useId, useTemplateRef, watch } from 'vue';
import { describeLabel, type Disagreement } from '#shared/team/consensus';
import { placeOf } from './use-disagreements';

const ROW_PX = 44;

const props = defineProps<{ disagreements: Disagreement[]; index: number }>();
const emit = defineEmits<{ step: [by: number] }>();
const list = useTemplateRef('list');
const prefix = useId();
const virtualizer = useVirtualizer(
  computed(() => ({
    count: props.disagreements.length,
    getScrollElement: () => list.value,
    estimateSize: () => ROW_PX,
    overscan: 8,
  })),
);
const rows = computed(() =>
  virtualizer.value.getVirtualItems().flatMap(({ index, start }) => {
    const disagreement = props.disagreements.at(index);
    return disagreement ? [{ at: index, start, disagreement }] : [];
  }),
);
watch([() => props.index, list], () => virtualizer.value.scrollToIndex(props.index), { flush: 'post' });
</script>

<template>
  <div
    ref="list"
    class="card scroll list"
    role="listbox"
    aria-label="Disagreements"
    tabindex="0"
    :aria-activedescendant="`${prefix}-${index}`"
  >
    <div :style="{ height: `${virtualizer.getTotalSize()}px` }">
      <div
        v-for="{ at, start, disagreement } in rows"
        :id="`${prefix}-${at}`"
        :key="at"
        role="option"
        :aria-selected="at === index"
        :aria-posinset="at + 1"
        :aria-setsize="disagreements.length"
        :style="{ top: `${start}px`, height: `${ROW_PX}px` }"
        @click="emit('step', at - index)"
      >
        <div class="row">
          <b class="truncate">{{ disagreement.comparison.recording }}</b>
          <span class="muted grow">{{ placeOf(disagreement) }}</span>
          <Check v-if="disagreement.verdict" role="img" aria-label="settled" />
        </div>
        <div class="truncate small">{{ disagreement.comparison.sides.map(describeLabel).join(' / ') }}</div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.list {
  flex: none;
  width: 310px;
  padding: 0;
}

[role='option'] {
  position: absolute;
  inset-inline: 0;
  padding: 3px 10px;
  border-bottom: 1px solid var(--border);
  cursor: pointer;
}

[aria-selected='true'] {
  background: var(--selected);
}
</style>
