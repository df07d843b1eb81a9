<script setup lang="ts">
import { formatPercent } from '#shared/format';
import type { CategoryAgreement } from '#shared/team/agreement';
import { formatKappa, UNDEFINED_KAPPA } from '#shared/team/agreement-text';

/** `none` says what is lacking where there is nothing to count. */
defineProps<{ title: string; none: string; agreement: CategoryAgreement; pair: { a: string; b: string } }>();
</script>

<template>
  <section class="card stack" :aria-label="title">
    <h3>{{ title }}</h3>
    <p v-if="agreement.n === 0" class="muted">{{ none }}</p>
    <template v-else>
      <p v-if="agreement.kappa">
        Cohen’s κ <b>{{ formatKappa(agreement.kappa) }}</b>
        <template v-if="agreement.weightedKappa"
          ><br />Linearly weighted {{ formatKappa(agreement.weightedKappa) }}</template
        >
      </p>
      <p v-else class="muted">{{ UNDEFINED_KAPPA }}</p>
      <table class="data">
        <caption class="muted small">
          The same in
          {{
            agreement.same
          }}
          of
          {{
            agreement.n
          }}
          ({{
            formatPercent(agreement.same / agreement.n)
          }}). Rows:
          {{
            pair.a
          }}. Columns:
          {{
            pair.b
          }}.
        </caption>
        <thead>
          <tr>
            <td />
            <th v-for="category in agreement.categories" :key="category" class="number" scope="col">
              {{ category }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(counts, i) in agreement.table" :key="i">
            <th scope="row" class="muted">{{ agreement.categories[i] }}</th>
            <td v-for="(count, j) in counts" :key="j" class="number" :class="{ same: i === j }">
              {{ count }}
            </td>
          </tr>
        </tbody>
      </table>
    </template>
  </section>
</template>

<style scoped>
caption {
  padding-top: 4px;
  caption-side: bottom;
  text-align: left;
}

.same {
  background: var(--selected);
  font-weight: 600;
}
</style>
