<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { computed } from 'vue';
import { formatClock } from '#shared/format';
import { differenceOf, spanOf } from '#shared/team/comparison';
import { describeLabel, type Question, type Verdict } from '#shared/team/consensus';
import EmptyState from '../components/EmptyState.vue';
import { keyIsTaken } from '../host/keys';
import { call } from '../host/service';
import { useRecordingStore } from '../stores/recording';
import { runShortcut, useViewShortcuts, type Shortcut } from '../strip/shortcuts';
import { useViewportStore } from '../strip/viewport';
import DisagreementList, { type ListEntry } from './DisagreementList.vue';
import DisagreementStrip from './DisagreementStrip.vue';
import PairPicker from './PairPicker.vue';
import { useTeamStore } from './store';
import { useDisagreements } from './use-disagreements';

const DIFFERENCES = {
  presence: 'only one has it',
  split: 'split differently',
  class: 'other class',
  type: 'other type',
  edges: 'other edges',
  doubt: 'unsure',
};

const props = defineProps<{ pair: { a: string; b: string } }>();
const team = useTeamStore();
const recording = useRecordingStore();
const viewport = useViewportStore();
const { answer, busy, topics, topic, totals, recordings, id, questions, current, ...act } = useDisagreements(
  () => props.pair,
);
const names = computed(() => [props.pair.a, props.pair.b]);

const clock = (timeS: number): string => formatClock(timeS - viewport.originS);

function inWords(labels: Verdict[]): string {
  const withTimes = (label: Verdict): string =>
    describeLabel(label) +
    (label.startS === null ? '' : `, ${clock(label.startS)}–${clock(label.endS ?? label.startS)}`);
  return labels.map(withTimes).join('; ') || 'nothing';
}

function entryOf(question: Question): ListEntry {
  const [span, difference] = [spanOf(question), differenceOf(question)];
  return {
    title: span ? clock(span.startS) : 'whole',
    detail: `${question.topic.replace(/ of a \w+$/, '')}: ${difference && DIFFERENCES[difference]}`,
    isInner: true,
    isSettled: question.verdicts.length > 0,
    isSelected: question === current.value,
    pick: () => act.select(question),
  };
}

const entries = computed(() =>
  recordings.value.flatMap(([each, open]): ListEntry[] => [
    {
      title: each,
      detail: `${open} open`,
      isInner: false,
      isSettled: open === 0,
      isSelected: false,
      pick: () => (team.selected = { recording: each }),
    },
    ...(each === id.value ? questions.value.map(entryOf) : []),
  ]),
);

async function openForLabelling(): Promise<void> {
  if (id.value === undefined) return;
  if (current.value) act.select(current.value);
  await recording.open(id.value, { timeS: current.value && spanOf(current.value)?.startS, tab: 'label' });
}

const OPEN: Shortcut = { keys: ['O'], does: 'Open the Label tab', run: () => void openForLabelling() };
const shortcuts: Shortcut[] = [
  {
    keys: ['↑', '↓', '←', '→'],
    does: 'Previous or next',
    repeats: true,
    run: (index) => act.step(index % 2 ? 1 : -1),
  },
  { keys: ['1', '2'], does: 'Adopt a side', run: (index) => void act.adopt(index ? 1 : 0) },
  OPEN,
  ...useViewShortcuts(),
];
useEventListener(window, 'keydown', (event) => {
  const worksAControl =
    event.key === ' ' && event.target instanceof Element && event.target.matches('button, input');
  // While the next recording loads there is nothing to judge yet, but it can be opened.
  if (!keyIsTaken(event) && !worksAControl) runShortcut(current.value ? shortcuts : [OPEN], event);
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
    <span class="grow muted" role="status">{{
      answer ? `${totals.open} of ${totals.disputed} open` : 'Comparing…'
    }}</span>
    <button
      :disabled="totals.adoptable === 0"
      title="What both gave without a doubt, with nearly the same edges, goes into the consensus layer with the mean of those"
      @click="call('team.adoptAgreed', pair)"
    >
      Adopt all that is agreed ({{ totals.adoptable }})
    </button>
  </div>
  <div v-if="id !== undefined" class="row grow panes">
    <DisagreementList :entries="entries" />
    <div class="stack grow">
      <div class="card grow strip">
        <DisagreementStrip :question="current" :names="names" @draw="act.draw" />
      </div>
      <div class="opinions small">
        <section v-for="side in [0, 1] as const" :key="side" class="card stack" :aria-label="names[side]">
          <div class="row">
            <h3 class="grow truncate">{{ names[side] }}</h3>
            <button :disabled="!current" @click="act.adopt(side)">
              Adopt as consensus <kbd>{{ side + 1 }}</kbd>
            </button>
          </div>
          <p class="scroll" tabindex="0">{{ current && inWords(current.sides[side]) }}</p>
        </section>
        <section class="card stack" aria-label="Consensus layer">
          <div class="row">
            <h3 class="grow truncate">Consensus</h3>
            <button :disabled="!current?.verdicts.length" @click="act.reopen">Withdraw</button>
            <button :disabled="!current" @click="openForLabelling">Label tab <kbd>O</kbd></button>
          </div>
          <p v-if="current?.verdicts.length" class="scroll" tabindex="0">{{ inWords(current.verdicts) }}</p>
          <p v-else class="muted">Open. For an event with edges of its own, drag across it on the strip.</p>
        </section>
      </div>
    </div>
  </div>
  <EmptyState
    v-else-if="answer"
    :title="totals.disputed > 0 ? 'Every disagreement is settled' : 'No disagreement'"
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

.strip {
  padding: 2px 0;
  overflow: hidden;
}

.opinions {
  display: grid;
  grid-template: 84px / repeat(3, minmax(0, 1fr));
  gap: 8px;
}

.opinions > * {
  gap: 2px;
  padding-block: 5px;
}
</style>
