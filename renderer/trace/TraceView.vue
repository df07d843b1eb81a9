<script setup lang="ts">
import { PanelRight, PanelTop } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch, watchEffect, type Ref } from 'vue';
import * as z from 'zod';
import { METHODS } from '#shared/catalogue/registry';
import ClinicalPanel from '../clinical/ClinicalPanel.vue';
import TabList from '../components/TabList.vue';
import FeaturesPanel from '../inspect/FeaturesPanel.vue';
import MethodPanel from '../inspect/MethodPanel.vue';
import LabellingPanel from '../labelling/LabellingPanel.vue';
import { useLabelsStore } from '../labelling/labels';
import { useOverlayStore } from '../labelling/overlay';
import { useMarkGestures } from '../labelling/use-mark-gestures';
import ReplayPanel from '../replay/ReplayPanel.vue';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import CtgStrip from '../strip/CtgStrip.vue';
import ParametersPanel from '../tuning/ParametersPanel.vue';
import StripSplitter from './StripSplitter.vue';
import TraceHeader from './TraceHeader.vue';

const LABEL_TAB = { id: 'label', title: 'Label' };
const TABS = [
  LABEL_TAB,
  { id: 'features', title: 'All features' },
  ...METHODS,
  { id: 'replay', title: 'Replay' },
];
const SIDE_TABS = [
  { id: 'clinical', title: 'Clinical record' },
  { id: 'parameters', title: 'Parameters' },
];

const session = useSessionStore();
const recording = useRecordingStore();
const labels = useLabelsStore();
const overlay = useOverlayStore();
const markGestureAt = useMarkGestures();
const stripShown = session.viewPreference('recording.strip', z.boolean(), true);
const labelling = computed(() => recording.tab === LABEL_TAB.id);
// Labelling needs the width, so it remembers a choice of its own.
const sideChoices = {
  label: session.viewPreference('recording.side.label', z.boolean(), false),
  other: session.viewPreference('recording.side', z.boolean(), true),
};
const sideChoice = (): Ref<boolean> => sideChoices[labelling.value ? 'label' : 'other'];
const sideShown = computed({ get: () => sideChoice().value, set: (shown) => (sideChoice().value = shown) });
const method = computed(() => METHODS.find(({ id }) => id === recording.tab));

const pane = useTemplateRef('pane');
/** For each tab, the strip's share of the window's height. */
const shares = session.viewPreference(
  'recording.stripShares',
  z.record(z.string(), z.number().min(0.1).max(0.9).nullable()),
  {},
);
const share = ref<number | null>(null);
watchEffect(() => (share.value = shares.value[recording.tab] ?? null));
/** Labelling gives the strip all that its panel leaves. */
const fills = computed(() => labelling.value && share.value === null);

const side = ref('clinical');
watch(
  () => recording.tab,
  () => (side.value = method.value ? 'parameters' : 'clinical'),
  { immediate: true },
);
</script>

<template>
  <div v-if="recording.row" class="recording">
    <div class="stack grow column">
      <TraceHeader>
        <button
          v-if="!labelling"
          class="icon"
          aria-label="Show the strip"
          title="Show or hide the strip"
          :aria-pressed="stripShown"
          @click="stripShown = !stripShown"
        >
          <PanelTop />
        </button>
        <button
          class="icon"
          aria-label="Show the side panel"
          title="Show or hide the side panel"
          :aria-pressed="sideShown"
          @click="sideShown = !sideShown"
        >
          <PanelRight />
        </button>
      </TraceHeader>
      <template v-if="stripShown || labelling">
        <div
          ref="pane"
          :class="['strip', { fills }]"
          :style="{ flexBasis: share === null ? undefined : `${100 * share}vh` }"
        >
          <CtgStrip :overlay="overlay" :edit-gesture-at="labels.editing ? markGestureAt : undefined" />
        </div>
        <StripSplitter v-model="share" :pane="pane" @done="shares = { ...shares, [recording.tab]: share }" />
      </template>
      <TabList v-model="recording.tab" label="Analyses" :tabs="session.blind ? [LABEL_TAB] : TABS" />
      <div
        :class="['below', { fits: fills }]"
        role="tabpanel"
        :aria-label="TABS.find(({ id }) => id === recording.tab)?.title"
      >
        <LabellingPanel v-if="labelling" />
        <MethodPanel v-else-if="method" :key="method.id" :method="method" />
        <ReplayPanel v-else-if="recording.tab === 'replay'" />
        <FeaturesPanel v-else />
      </div>
    </div>
    <aside v-if="sideShown" class="stack column" aria-label="Clinical record and parameters">
      <TabList v-model="side" label="Side panel" :tabs="session.blind ? SIDE_TABS.slice(0, 1) : SIDE_TABS" />
      <div class="below" role="tabpanel" :aria-label="SIDE_TABS.find(({ id }) => id === side)?.title">
        <ClinicalPanel v-if="side === 'clinical' || session.blind" />
        <ParametersPanel v-else />
      </div>
    </aside>
  </div>
</template>

<style scoped>
.recording {
  display: flex;
  background: var(--surface);
}

.column {
  gap: 0;
}

/* Each holds one child, which fills it. */
.strip,
.below {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}

/* Half of the window for the paper itself, besides its toolbar and overview. */
.strip {
  flex: 0 1 calc(50vh + 58px);
}

.below {
  flex: 1 0 48px;
}

.strip.fills {
  flex: 1;
}

.below.fits {
  flex: none;
}

.grow > .below {
  background: var(--page);
}

.tabs {
  padding: 0 4px;
  overflow-x: auto;
  border-bottom: 1px solid var(--border);
}

aside {
  flex: 0 0 clamp(300px, 20vw, 360px);
  border-left: 1px solid var(--border);
}
</style>
