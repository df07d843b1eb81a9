<script setup lang="ts">
import { computed, useTemplateRef, type Component } from 'vue';
import type { InspectionView } from '#shared/figures/recording-figures';
import type { Method } from '#shared/methods/method';
import { centreOf, nearestWindow } from '#shared/signal/windows';
import ComplexityTab from '../methods/complexity/ComplexityTab.vue';
import DistanceTab from '../methods/distance/DistanceTab.vue';
import MorphologyTab from '../methods/morphology/MorphologyTab.vue';
import PleadersTab from '../methods/pleaders/PleadersTab.vue';
import ScatteringTab from '../methods/scattering/ScatteringTab.vue';
import { useRecordingStore } from '../stores/recording';
import { useTuningStore } from '../stores/tuning';
import { useComputation } from './computation';
import { lanes } from './lanes';
import { parametersKey, useMethodRun } from './method-run';
import MethodTimelines from './MethodTimelines.vue';
import { useStudyContext } from './study-context';
import WindowBar from './WindowBar.vue';
import WindowNotes from './WindowNotes.vue';
import WindowTable from './WindowTable.vue';

/** By method id. Each takes the prop `view`. */
const TABS: Partial<Record<string, Component>> = {
  complexity: ComplexityTab,
  scattering: ScatteringTab,
  pleaders: PleadersTab,
  distance: DistanceTab,
  morphology: MorphologyTab,
};

const { method } = defineProps<{ method: Method }>();
const recording = useRecordingStore();
const tuning = useTuningStore();
const context = useStudyContext();
const parameters = computed(() => parametersKey(method, tuning.overrides, ['transform', 'fit', 'rule']));

const { run, busy, failure } = useMethodRun(method, () => tuning.overrides);

// A cursor that moves within one window asks for nothing new.
const windowKey = computed(() => {
  const windows = busy.value ? [] : (run.value?.result.windows ?? []);
  return windows.length > 0
    ? centreOf(windows[nearestWindow(windows, recording.cursorS)])
    : recording.cursorS;
});
const detail = useComputation(
  lanes.window,
  () => `${parameters.value} ${windowKey.value}`,
  (remote, input) => remote.window(input, tuning.overrides, method.id, recording.cursorS),
);
const overview = useComputation(
  lanes.overview,
  () => parameters.value,
  (remote, input) => remote.overview(input, tuning.overrides, method.id),
);

const analysis = computed(
  () =>
    run.value && {
      ...run.value,
      durationS: recording.row?.durationS ?? 0,
      secondStageS: recording.secondStageS,
      context: context.value,
    },
);
const view = computed<InspectionView>(() => ({
  analysis: analysis.value,
  window: detail.result.value,
  overview: overview.result.value,
  cursorS: recording.cursorS,
}));
const problem = computed(() => failure.value ?? detail.failure.value ?? overview.failure.value);
// The tab's figures take their height from the first result; until then nothing shows, lest it jump.
const placed = computed<boolean>(
  (before) => problem.value !== null || (run.value !== null && (before === true || !detail.busy.value)),
);

const content = useTemplateRef('content');
function explain(): void {
  const summary = content.value?.querySelector<HTMLElement>('details.how-to-read > summary');
  summary?.parentElement?.setAttribute('open', '');
  summary?.scrollIntoView();
  summary?.focus();
}
</script>

<template>
  <div class="stack panel" :data-window-busy="detail.busy.value">
    <WindowBar
      :method="method"
      :run="run"
      :busy="busy || detail.busy.value || overview.busy.value"
      @explain="explain"
    />
    <div class="grow scroll">
      <div ref="content" :class="['stack', 'content', { placed }]">
        <p v-if="problem" class="note danger" role="alert">{{ problem }}</p>
        <p v-if="run?.result.empty" class="note">
          This recording has no window to analyse. Try a shorter window, or looser cleaning, under Parameters.
        </p>
        <p v-for="note in run?.result.notes" :key="note" class="note small">{{ note }}</p>
        <component :is="TABS[method.id]" v-if="TABS[method.id]" :view="view" />
        <MethodTimelines :method="method" :run="run" :failure="failure" :shown-at-first="4" />
        <WindowTable v-if="run" :method="method" :run="run" />
      </div>
    </div>
    <!-- Under the figures, so that they stay in place as cautions come and go from window to window. -->
    <WindowNotes v-if="run" :method="method" :run="run" />
  </div>
</template>

<style scoped>
.panel {
  gap: 0;
}

.content {
  padding: 8px;
}

.content:not(.placed) {
  visibility: hidden;
}
</style>
