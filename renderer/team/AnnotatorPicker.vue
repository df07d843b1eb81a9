<script setup lang="ts">
import { UserRound } from '@lucide/vue';
import { computed, ref } from 'vue';
import { CONSENSUS } from '#shared/study/tables';
import AppMenu, { type MenuItem } from '../components/AppMenu.vue';
import NameDialog from '../components/NameDialog.vue';
import { useSessionStore } from '../stores/session';
import RenameDialog from './RenameDialog.vue';
import { useTeamStore } from './store';

const session = useSessionStore();
const team = useTeamStore();
const dialog = ref<'add' | 'rename' | null>(null);

const choice = (annotator: string): MenuItem => ({
  label: annotator,
  disabled: annotator === session.annotator,
  run: () => session.prefer({ annotator }),
});

const items = computed((): MenuItem[] => [
  ...team.annotators.filter(({ name }) => name !== CONSENSUS).map(({ name }) => choice(name)),
  // The consensus is made of others' labels.
  ...(session.blind ? [] : [choice(CONSENSUS)]),
  'separator',
  { label: 'New annotator…', run: () => (dialog.value = 'add') },
  {
    label: `Rename ${session.annotator}…`,
    disabled: session.annotator === CONSENSUS,
    run: () => (dialog.value = 'rename'),
  },
]);

async function addAndPick(annotator: string): Promise<void> {
  await team.add(annotator);
  await session.prefer({ annotator });
}
</script>

<template>
  <AppMenu :items="items" align="end">
    <button
      class="picker"
      :aria-label="`Labelling as ${session.annotator}`"
      :title="
        session.copyAnnotator ? 'This copy belongs to one annotator' : 'Whose name goes on labels and edits'
      "
      :disabled="session.copyAnnotator !== null"
      @focus="team.refresh"
      @pointerenter="team.refresh"
    >
      <UserRound /><span class="truncate">{{ session.annotator }}</span>
    </button>
  </AppMenu>
  <NameDialog
    v-if="dialog === 'add'"
    title="New annotator"
    label="Name"
    action="Add"
    :submit="addAndPick"
    @close="dialog = null"
  >
    <p class="muted small">Labels and edits made on this computer will carry this name.</p>
  </NameDialog>
  <RenameDialog v-if="dialog === 'rename'" :name="session.annotator" @close="dialog = null" />
</template>

<style scoped>
.picker {
  max-width: 160px;
}

.picker:disabled {
  opacity: 1;
}
</style>
