<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import TabList from '../components/TabList.vue';
import { onServiceEvent } from '../host/service';
import { useSessionStore } from '../stores/session';
import AgreementTab from './AgreementTab.vue';
import AnnotatorsTab from './AnnotatorsTab.vue';
import AuditTab from './AuditTab.vue';
import DisagreementsTab from './DisagreementsTab.vue';
import OwnWorkTab from './OwnWorkTab.vue';
import { useTeamStore } from './store';

const session = useSessionStore();
const team = useTeamStore();

const tabs = computed(() => [
  { id: 'annotators', title: session.blind ? 'Your work' : 'Annotators' },
  ...(session.blind
    ? []
    : [
        { id: 'agreement', title: 'Agreement' },
        { id: 'disagreements', title: 'Disagreements' },
      ]),
  { id: 'audit', title: 'Audit trail' },
]);

watchEffect(() => {
  if (!tabs.value.some(({ id }) => id === team.tab)) team.tab = 'annotators';
});
onServiceEvent('rows', () => void team.refresh());
void team.refresh();
</script>

<template>
  <div class="stack team">
    <TabList v-model="team.tab" label="Team" :tabs="tabs" />
    <AuditTab v-if="team.tab === 'audit'" />
    <OwnWorkTab v-else-if="session.blind" />
    <AnnotatorsTab v-else-if="team.tab === 'annotators'" />
    <EmptyState v-else-if="!team.pair" title="Nothing to compare yet">
      <p class="muted">
        Two annotators must label the same recordings: here, each under their own name, or on other computers
        in blinded copies.
      </p>
      <button @click="team.tab = 'annotators'">Set up annotators</button>
    </EmptyState>
    <AgreementTab v-else-if="team.tab === 'agreement'" :pair="team.pair" />
    <DisagreementsTab v-else :pair="team.pair" />
  </div>
</template>

<style scoped>
.team {
  padding: 4px 12px 10px;
}
</style>
