<script setup lang="ts">
import { computed, ref } from 'vue';
import { countOf } from '#shared/format';
import { CONSENSUS } from '#shared/study/tables';
import { formatScore, UNDEFINED_KAPPA } from '#shared/team/agreement-text';
import { call } from '../host/service';
import { useTeamStore } from './store';
import { useLive } from './use-live';

const team = useTeamStore();
const leftOut = ref(new Set<string>());
const candidates = computed(() =>
  team.raters.filter(({ name, classed }) => classed > 0 && name !== CONSENSUS).map(({ name }) => name),
);
const annotators = computed(() => candidates.value.filter((name) => !leftOut.value.has(name)));
const { answer, busy } = useLive(
  () => (annotators.value.length < 2 ? null : { annotators: annotators.value }),
  (input) => call('team.groupAgreement', input),
);
</script>

<template>
  <section class="card stack" aria-label="Several annotators" :aria-busy="busy">
    <h3>FIGO class of recordings, several annotators</h3>
    <div class="row wrap">
      <label v-for="name in candidates" :key="name">
        <input
          type="checkbox"
          :checked="!leftOut.has(name)"
          @change="leftOut.delete(name) || leftOut.add(name)"
        />
        {{ name }}
      </label>
    </div>
    <p v-if="annotators.length < 2" class="muted">It takes two or more annotators who have given classes.</p>
    <p v-else-if="answer?.n === 0" class="muted">No recording has a class from all of them. Untick some.</p>
    <template v-else-if="answer">
      <p v-if="answer.kappa !== null">
        Fleiss’ κ <b>{{ formatScore(answer.kappa) }}</b>
      </p>
      <p v-else class="muted">{{ UNDEFINED_KAPPA }}</p>
      <p class="muted small">
        {{ countOf(answer.n, 'recording') }} with a class from all {{ annotators.length }}; unanimous in
        {{ answer.unanimous }}.
      </p>
      <div>
        <button :disabled="answer.adoptable === 0" @click="call('team.adoptMajority', { annotators })">
          Adopt the majority’s class as consensus ({{ answer.adoptable }})
        </button>
      </div>
    </template>
  </section>
</template>
