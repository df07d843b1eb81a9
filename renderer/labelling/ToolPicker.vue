<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed, ref } from 'vue';
import { useSessionStore } from '../stores/session';
import { colourOf } from '../strip/scene';
import { useEditorStore, type Tool } from './editor';
import KindsDialog from './KindsDialog.vue';
import { inkOf } from './label';
import { useLabelsStore } from './labels';
import { TYPE_TOOLS } from './shortcuts';

const session = useSessionStore();
const labels = useLabelsStore();
const editor = useEditorStore();
const kindsOpen = ref(false);

const tools = computed(() => {
  const [deceleration, ...others] = labels.kinds.map(({ name, key }) => ({ kind: name, type: null, key }));
  return [deceleration, ...TYPE_TOOLS, ...others];
});
const isChosen = ({ kind, type }: Tool): boolean => editor.tool?.kind === kind && editor.tool.type === type;
const colour = (tool: Tool): string =>
  colourOf(session.figureTheme, inkOf({ ...tool, source: 'mark' }, labels.kinds));
</script>

<template>
  <div class="row wrap small picker" role="group" aria-label="What a drag marks">
    <button
      title="A dip is a deceleration, a rise an acceleration, a drag on the uterine trace a contraction"
      :aria-pressed="!editor.tool"
      @click="editor.chooseTool(null)"
    >
      Auto
    </button>
    <button
      v-for="{ kind, type, key } in tools"
      :key="`${kind} ${type}`"
      :aria-pressed="isChosen({ kind, type })"
      :aria-keyshortcuts="key || undefined"
      :style="{ borderLeft: `4px solid ${colour({ kind, type })}` }"
      @click="editor.chooseTool({ kind, type })"
    >
      <span class="truncate name">{{ type ?? kind }}</span>
      <kbd v-if="key" aria-hidden="true">{{ key.toUpperCase() }}</kbd>
    </button>
    <button class="quiet" @click="kindsOpen = true"><Plus /> Kinds</button>
    <KindsDialog v-if="kindsOpen" @close="kindsOpen = false" />
  </div>
</template>

<style scoped>
.picker {
  gap: 4px;
}

.picker > button {
  padding-inline: 6px;
}

.name {
  max-width: 140px;
}

.name::first-letter {
  text-transform: uppercase;
}
</style>
