<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';
import { computed } from 'vue';
import * as z from 'zod';
import { emptyFigure } from '#shared/figures/figure';
import { timelinesFigure, type TimelineRun } from '#shared/figures/timelines';
import type { Method } from '#shared/methods/method';
import { valuesOf } from '#shared/parameters/spec';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import { useTuningStore } from '../stores/tuning';
import FigureCard from '../widgets/FigureCard.vue';
import { useMethodRun, type MethodRun } from './method-run';

const props = defineProps<{
  method: Method;
  run: MethodRun | null;
  failure: string | null;
  shownAtFirst: number;
}>();

const ROW_PX = 86;
const recording = useRecordingStore();
const tuning = useTuningStore();
const chosen = useSessionStore().viewPreference(`timelines.${props.method.id}`, z.array(z.string()), []);
const { run: comparedRun } = useMethodRun(props.method, () => tuning.compared?.overrides);

const features = computed(() => props.method.features(valuesOf(props.method, props.run?.overrides)));
const shown = computed(() => {
  const picked = features.value.filter(({ key }) => chosen.value.includes(key));
  return picked.length > 0 ? picked : features.value.slice(0, props.shownAtFirst);
});
const shownKeys = computed({
  get: () => shown.value.map(({ key }) => key),
  set: (keys) => (chosen.value = keys),
});

const timelineRun = (name: string, run: MethodRun): TimelineRun => ({
  ...run,
  name,
  method: props.method,
});

const figure = computed(() => {
  const [id, title] = [`${props.method.id}-timelines`, `${props.method.title} over time`];
  if (!props.run) return emptyFigure(id, title, props.failure ?? 'Computing…');
  const runs = [timelineRun('Parameters in the form', props.run)];
  if (tuning.compared && comparedRun.value)
    runs.push(timelineRun(`Set “${tuning.compared.name}”`, comparedRun.value));
  const { row, secondStageS, cursorS } = recording;
  return timelinesFigure({
    id,
    title,
    features: shown.value,
    runs,
    durationS: row?.durationS ?? 0,
    secondStageS,
    cursorS,
  });
});
</script>

<template>
  <FigureCard
    :figure="figure"
    :height="
      ROW_PX * (run?.result.empty && !tuning.compared ? 1 : shown.length) + (tuning.compared ? 62 : 40)
    "
  >
    <PopoverRoot>
      <PopoverTrigger class="quiet small" title="Choose the features to draw">
        {{ shown.length }} of {{ features.length }} features…
      </PopoverTrigger>
      <PopoverPortal>
        <PopoverContent class="menu" align="end" :collision-padding="8">
          <div class="scroll choices">
            <label v-for="{ key, label, description } in features" :key="key" class="row">
              <input v-model="shownKeys" type="checkbox" :value="key" />
              <span
                ><b>{{ label }}</b> <span class="muted small">{{ description }}</span></span
              >
            </label>
          </div>
        </PopoverContent>
      </PopoverPortal>
    </PopoverRoot>
  </FigureCard>
</template>

<style scoped>
.choices {
  width: 440px;
  max-height: min(420px, var(--reka-popover-content-available-height) - 10px);
}

.choices label {
  align-items: baseline;
  padding: 2px 4px;
}
</style>
