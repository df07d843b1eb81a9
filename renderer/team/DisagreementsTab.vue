<script setup lang="ts">
import { ChevronLeft, ChevronRight } from '@lucide/vue';
import { useEventListener } from '@vueuse/core';
import { computed } from 'vue';
import { formatClock } from '#shared/format';
import { CONSENSUS } from '#shared/study/tables';
import { spanOf } from '#shared/team/comparison';
import { describeLabel } from '#shared/team/consensus';
import EmptyState from '../components/EmptyState.vue';
import { keyIsTaken } from '../host/keys';
import { call } from '../host/service';
import { useRecordingStore } from '../stores/recording';
import DisagreementList from './DisagreementList.vue';
import DisagreementTrace from './DisagreementTrace.vue';
import PairPicker from './PairPicker.vue';
import { useTeamStore } from './store';
import { keyOf, useDisagreements } from './use-disagreements';

const props = defineProps<{ pair: { a: string; b: string } }>();
const team = useTeamStore();
const recording = useRecordingStore();
const { answer, busy, topics, topic, all, shown, index, current, step, adopt, reopen } = useDisagreements(
  () => props.pair,
);
const names = computed(() => [props.pair.a, props.pair.b]);
const open = computed(() => all.value.filter(({ verdict }) => !verdict).length);

const withTimes = (label: Parameters<typeof describeLabel>[0]): string =>
  describeLabel(label) +
  (label && label.startS !== null && label.endS !== null
    ? `, ${formatClock(label.startS)}–${formatClock(label.endS)}`
    : '');

async function openOnStrip(): Promise<void> {
  if (!current.value) return;
  team.selected = keyOf(current.value);
  const { comparison } = current.value;
  await recording.open(comparison.recording, { timeS: spanOf(comparison)?.startS, tab: 'label' });
}

const KEYS = new Map<string, () => unknown>([
  ['ArrowDown', () => step(1)],
  ['ArrowRight', () => step(1)],
  ['ArrowUp', () => step(-1)],
  ['ArrowLeft', () => step(-1)],
  ['Home', () => step(-Infinity)],
  ['End', () => step(Infinity)],
  ['1', () => adopt(0)],
  ['2', () => adopt(1)],
  ['o', openOnStrip],
]);

useEventListener(window, 'keydown', (event) => {
  const action = KEYS.get(event.key.length === 1 ? event.key.toLowerCase() : event.key);
  if (!action || event.ctrlKey || event.metaKey || event.altKey || keyIsTaken(event)) return;
  event.preventDefault();
  // A held digit would settle a run of disagreements unseen.
  if (!event.repeat || event.key.startsWith('Arrow')) void action();
});
</script>

<template>
  <div class="row" :aria-busy="busy">
    <PairPicker />
    <label class="row">
      on
      <select v-model="topic" aria-label="Topic">
        <option :value="null">everything</option>
        <option v-for="each in topics" :key="each" :value="each">{{ each }}</option>
      </select>
    </label>
    <label><input v-model="team.showSettled" type="checkbox" /> Show the settled ones</label>
    <span class="grow muted" role="status">{{ answer ? `${open} of ${all.length} open` : '' }}</span>
    <button
      :disabled="!answer?.adoptable"
      title="Classes and events that both gave go into the consensus layer, an event with the mean of their edges"
      @click="call('team.adoptAgreed', pair)"
    >
      Adopt all that is agreed ({{ answer?.adoptable ?? 0 }})
    </button>
  </div>
  <div v-if="current" class="row grow panes">
    <DisagreementList :disagreements="shown" :index="index" @step="step" />
    <div class="stack grow">
      <DisagreementTrace :disagreement="current" :names="names">
        <button class="icon" aria-label="Previous disagreement" title="Previous (↑)" @click="step(-1)">
          <ChevronLeft />
        </button>
        <button class="icon" aria-label="Next disagreement" title="Next (↓)" @click="step(1)">
          <ChevronRight />
        </button>
        <button @click="openOnStrip">Open on the strip <kbd>O</kbd></button>
      </DisagreementTrace>
      <div class="opinions">
        <section v-for="side in [0, 1] as const" :key="side" class="card stack" :aria-label="names[side]">
          <h3 class="truncate">{{ names[side] }}</h3>
          <p class="grow">{{ withTimes(current.comparison.sides[side]) }}</p>
          <button @click="adopt(side)">
            Adopt as consensus <kbd>{{ side + 1 }}</kbd>
          </button>
        </section>
        <section class="card stack" aria-label="Consensus layer">
          <h3>Consensus layer</h3>
          <p v-if="current.verdict" class="grow">{{ withTimes(current.verdict.row) }}</p>
          <p v-else class="grow muted">Open. For a third answer, label as {{ CONSENSUS }} on the strip.</p>
          <button :disabled="!current.verdict" @click="reopen">Withdraw</button>
        </section>
      </div>
    </div>
  </div>
  <EmptyState
    v-else-if="answer"
    :title="all.length > 0 ? 'Every disagreement is settled' : 'No disagreement'"
  >
    <p class="muted">
      Recordings that both have labelled or reviewed are compared. Adopt what they agree on to complete the
      consensus layer, which can then be the source of the FIGO class in the Groups view.
    </p>
  </EmptyState>
</template>

<style scoped>
select {
  max-width: 190px;
}

.panes {
  align-items: stretch;
}

.opinions {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 8px;
  min-height: 130px;
}
</style>
