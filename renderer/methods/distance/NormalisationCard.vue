<script setup lang="ts">
import { computed, ref } from 'vue';
import { countOf, formatNumber } from '#shared/format';
import { FEATURES } from '#shared/methods/distance/features';
import type { RecordingAnalysis } from '#shared/methods/inspection';
import { methodById } from '#shared/methods/registry';
import type { Overrides } from '#shared/parameters/spec';
import { FROZEN_DISTANCE_SCALE, putSetting } from '#shared/study/settings';
import { parametersKey } from '../../inspect/method-run';
import { useStudyStore } from '../../stores/study';
import { useTuningStore } from '../../stores/tuning';
import NormalisationDialog from './NormalisationDialog.vue';

const { analysis } = defineProps<{ analysis: RecordingAnalysis }>();

const study = useStudyStore();
const tuning = useTuningStore();
const entering = ref(false);
const scale = computed(() => analysis.context.distanceScale);

const origin = computed(() => {
  if (!scale.value) return 'none yet';
  const { frozen, recordings } = scale.value;
  if (recordings === 0) return 'frozen, as entered';
  return `${frozen ? 'frozen from' : 'follows the'} ${countOf(recordings, 'analysed recording')}`;
});
const featuresKey = (overrides: Overrides): string =>
  parametersKey(methodById('distance'), overrides, ['transform', 'fit']);
const isTuned = computed(() => featuresKey(analysis.overrides) !== featuresKey(tuning.cohortOverrides));

async function freeze(sd: Record<string, number>, recordings: number): Promise<void> {
  await study.edit('Freeze the normalisation of D', [
    putSetting(FROZEN_DISTANCE_SCALE, { sd: { ...sd }, recordings }),
  ]);
}

const unfreeze = (): Promise<void> =>
  study.edit('Unfreeze the normalisation of D', [putSetting(FROZEN_DISTANCE_SCALE, null)]);
</script>

<template>
  <section class="card stack small" aria-label="Normalisation">
    <p><b>Normalisation: </b>{{ origin }}</p>
    <p v-if="scale" class="muted">
      One standard deviation:
      {{
        Object.values(FEATURES)
          .map(({ key, label, unit }) =>
            `${label} ${formatNumber(scale?.sd[key])} ${unit}`.trim().replaceAll(' ', '\u00a0'),
          )
          .join(', ')
      }}.
      {{ scale.frozen ? '' : 'A new recording changes these, and so every D.' }}
    </p>
    <p v-else class="muted">
      One recording cannot tell how much the features usually vary. Press Analyse with two or more in the
      study, or enter the values of another study.
    </p>
    <p v-if="scale && isTuned" class="note warning">
      These were not computed with the parameters in the form, so D is only a rough guide.
    </p>
    <div class="row wrap">
      <button v-if="scale?.frozen" title="Follow the study's recordings again" @click="unfreeze">
        Unfreeze
      </button>
      <button
        v-else
        title="Keep these values when recordings are added"
        :disabled="!scale"
        @click="scale && freeze(scale.sd, scale.recordings)"
      >
        Freeze
      </button>
      <button @click="entering = true">Enter values…</button>
    </div>
    <NormalisationDialog
      v-if="entering"
      :initial="scale?.sd"
      :submit="(sd) => freeze(sd, 0)"
      @close="entering = false"
    />
  </section>
</template>
