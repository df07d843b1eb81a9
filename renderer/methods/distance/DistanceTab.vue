<script setup lang="ts">
import * as z from 'zod';
import type { DistanceView } from '#shared/methods/distance/figures/scales';
import { distance } from '#shared/methods/distance/index';
import HowToRead from '../../components/HowToRead.vue';
import TabList from '../../components/TabList.vue';
import { useSessionStore } from '../../stores/session';
import BlocksSection from './BlocksSection.vue';
import DistanceSection from './DistanceSection.vue';
import ScalesSection from './ScalesSection.vue';

defineProps<{ view: DistanceView }>();

const SECTIONS = [
  { id: 'distance', title: 'D and sentinel', component: DistanceSection },
  { id: 'scales', title: 'Scales', component: ScalesSection },
  { id: 'blocks', title: 'Blocks', component: BlocksSection },
];
const section = useSessionStore().viewPreference(
  'distance.section',
  z.enum(SECTIONS.map(({ id }) => id)),
  'distance',
);
</script>

<template>
  <template v-if="view.analysis && !view.analysis.result.empty">
    <TabList v-model="section" class="sections" label="Distance figures" :tabs="SECTIONS" />
    <KeepAlive>
      <component :is="SECTIONS.find(({ id }) => id === section)?.component" :view="view" />
    </KeepAlive>
  </template>
  <HowToRead class="how-to-read" :citation="distance.citation">
    <p>
      Each window is described by four features of its changes over a few seconds: the trend <b>m</b>, the
      variability <b>σ</b>, their ratio <b>R</b>, and the entropy rate <b>h</b>, which is low where the rate
      is easy to foresee. <i>Blocks</i> shows how they arise inside a window, and <i>Scales</i> how they
      depend on the time scale τ.
    </p>
    <p>
      <b>D</b> says how far the four have moved from a reference window of the same fetus, in standard
      deviations of the study. It presumes that the fetus was well in that window, so choose a calm,
      well-measured one.
    </p>
    <p>
      In 14 fetal sheep with cord occlusions, m, R and h fell and σ rose as the pH fell. D stayed near 1 at
      rest, and three windows in a row above 2.5, the sentinel, came close to cardiovascular decompensation.
      That threshold has not been established for human labour.
    </p>
  </HowToRead>
</template>

<style scoped>
.sections {
  margin-block: -8px -2px;
}
</style>
