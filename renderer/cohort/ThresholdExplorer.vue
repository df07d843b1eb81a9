<script setup lang="ts">
import { refDebounced } from '@vueuse/core';
import { computed, onBeforeUnmount } from 'vue';
import { withCaveats } from '#shared/cohort/sections/index';
import { boundaryFigures, thresholdFigure } from '#shared/cohort/sections/threshold';
import { countOf, formatNumber, parseDecimal } from '#shared/format';
import { inWords } from '#shared/reasons/in-words';
import { performanceAt, type Outcome } from '#shared/scores/outcome';
import { methodOfRule } from '#shared/scores/rule';
import { tooFew } from '#shared/scores/scoring';
import { criterionText, planText } from '#shared/sections/rule-tables';
import { PENDING, type Results } from '#shared/sections/section';
import EmptyState from '../components/EmptyState.vue';
import { vShows } from '../components/shows';
import FigureCard from '../widgets/FigureCard.vue';
import ConfusionMatrix from './ConfusionMatrix.vue';
import { chooseMethodTab } from './method-tab';
import { useCohortStore } from './store';

const { results } = defineProps<{ results: Results }>();
const cohort = useCohortStore();

const usable = computed(() => results.outcomes.filter(({ performance }) => performance));
const chosen = computed(() => {
  const { value: all } = usable;
  return (
    all.find(({ rule }) => rule.name === cohort.rule) ?? all.find(({ rule }) => !rule.benchmark) ?? all.at(0)
  );
});
const thresholdIn = (moved: Partial<Record<string, number>>, { rule, scored }: Outcome): number =>
  moved[rule.name] ?? scored.threshold ?? 0;

const shown = computed(() => {
  const outcome = chosen.value;
  if (!outcome) return undefined;
  const threshold = thresholdIn(cohort.thresholds, outcome);
  const lost = [results.grouping.cases - outcome.cases, results.grouping.controls - outcome.controls];
  return {
    ...outcome,
    threshold,
    isMoved: outcome.rule.name in cohort.thresholds,
    lost: `Without a score: ${countOf(lost[0], 'case')} and ${countOf(lost[1], 'control')}.`,
    confusion: performanceAt(results.subjects, outcome, threshold),
    figure: withCaveats(thresholdFigure(results, outcome, threshold), results),
  };
});

// These wait for a pause in the drag, so that the line and the counts keep up with the hand.
const settled = refDebounced(
  computed(() => cohort.thresholds),
  120,
);
const boundaries = computed(() =>
  chosen.value
    ? boundaryFigures(results, chosen.value, thresholdIn(settled.value, chosen.value)).map((figure) =>
        withCaveats(figure, results),
      )
    : [],
);

async function move(value: number | null): Promise<void> {
  if (shown.value && value !== null) await cohort.moveThreshold(shown.value.rule.name, value);
}

async function typed({ target }: Event): Promise<void> {
  const input = target as HTMLInputElement;
  const moving = move(parseDecimal(input.value));
  input.value = formatNumber(shown.value?.threshold, 4);
  await moving;
}

onBeforeUnmount(cohort.saveThresholds);
</script>

<template>
  <EmptyState v-if="!shown" title="No rule can be scored">
    <p class="muted">
      {{
        inWords(tooFew(results.grouping.cases, results.grouping.controls)) ??
        'Too few subjects have a usable window.'
      }}
      Change the groups, or add recordings and outcomes.
    </p>
  </EmptyState>
  <div v-else class="stack">
    <div class="row wrap">
      <label class="row">
        Rule
        <select :value="shown.rule.name" @change="cohort.rule = ($event.target as HTMLSelectElement).value">
          <option v-for="{ rule } in usable" :key="rule.name" :value="rule.name">{{ rule.label }}</option>
        </select>
      </label>
      <label class="row">
        Flag {{ shown.rule.direction > 0 ? 'above' : 'below' }}
        <input v-shows="formatNumber(shown.threshold, 4)" inputmode="decimal" size="7" @change="typed" />
      </label>
      <button :disabled="!shown.isMoved" @click="cohort.resetThreshold(shown.rule.name)">
        Reset ({{ criterionText(shown.rule) }})
      </button>
      <span class="muted small grow">{{ shown.rule.definition }} {{ shown.lost }}</span>
    </div>
    <div class="figures">
      <ConfusionMatrix title="At this threshold" :confusion="shown.confusion">
        <p class="muted small">
          Apparent, with Wilson’s 95% intervals. Drag the line below, or use the arrow keys on it. The study
          keeps it, and the report lists it.
        </p>
      </ConfusionMatrix>
      <ConfusionMatrix v-if="shown.validated" title="Cross-validated" :confusion="shown.validated.confusion">
        <p class="muted small">
          The rule’s own threshold ({{ criterionText(shown.rule) }}) in each fold: {{ planText(results) }}.
        </p>
      </ConfusionMatrix>
      <p v-else class="card muted">Cross-validated: {{ inWords(shown.notValidated) ?? PENDING }}</p>
    </div>
    <div class="figures">
      <FigureCard
        v-for="figure in [shown.figure, ...boundaries]"
        :key="figure.id"
        :figure="figure"
        :height="280"
        @pick="chooseMethodTab(methodOfRule(shown.rule))"
        @drag="(_, value) => move(value)"
      />
    </div>
  </div>
</template>
