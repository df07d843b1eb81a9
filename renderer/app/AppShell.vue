<script setup lang="ts">
import { onKeyStroke, useEventListener, useTitle } from '@vueuse/core';
import { computed, defineAsyncComponent, ref, type Component } from 'vue';
import * as z from 'zod';
import { UNNAMED } from '#shared/api/session';
import CohortView from '../cohort/CohortView.vue';
import EmptyState from '../components/EmptyState.vue';
import NameDialog from '../components/NameDialog.vue';
import ExportView from '../export/ExportView.vue';
import GroupsView from '../groups/GroupsView.vue';
import { chordOf, keyIsTaken } from '../host/keys';
import { call, connected, desktop, DISCONNECTED } from '../host/service';
import EraseDialog from '../identities/EraseDialog.vue';
import PseudonymDialog from '../identities/PseudonymDialog.vue';
import ImportDialog from '../import/ImportDialog.vue';
import { useSavingStore } from '../labelling/saving';
import { useManualStore } from '../manual/store';
import BackupsDialog from '../recovery/BackupsDialog.vue';
import { useDialogStore } from '../stores/dialogs';
import { useSessionStore, type ViewName } from '../stores/session';
import { useStudyStore } from '../stores/study';
import TableView from '../table/TableView.vue';
import NameQuestion from '../team/NameQuestion.vue';
import TeamView from '../team/TeamView.vue';
import TraceView from '../trace/TraceView.vue';
import NewDefaultsOffer from '../tuning/NewDefaultsOffer.vue';
import WelcomeView from '../welcome/WelcomeView.vue';
import AboutDialog from './AboutDialog.vue';
import { useCommands } from './commands';
import DropTarget from './DropTarget.vue';
import NoticeList from './NoticeList.vue';
import PauseBanner from './PauseBanner.vue';
import StatusBar from './StatusBar.vue';
import TopBar from './TopBar.vue';

const ManualDialog = defineAsyncComponent(() => import('../manual/ManualDialog.vue'));

const VIEWS: Record<ViewName, Component> = {
  table: TableView,
  trace: TraceView,
  groups: GroupsView,
  cohort: CohortView,
  team: TeamView,
  export: ExportView,
};

const UNDO_KEYS = new Map<string, 'undo' | 'redo'>([
  ['Ctrl+Z', 'undo'],
  ['Ctrl+Shift+Z', 'redo'],
  ['Ctrl+Y', 'redo'],
]);

const session = useSessionStore();
const study = useStudyStore();
const commands = useCommands();
const dialogs = useDialogStore();
const manual = useManualStore();
const saving = useSavingStore();
const hiddenWhenBlind = computed(
  () => session.blind && ['groups', 'cohort', 'export'].includes(session.view),
);

/** The study in which the user would not give a name. */
const namelessIn = ref<string>();
const isNamed = session.viewPreference('named', z.boolean(), false);
const asksName = computed(() => {
  const { path, readOnly } = session.state?.study ?? {};
  return (
    study.loaded &&
    !readOnly &&
    path !== namelessIn.value &&
    !isNamed.value &&
    session.annotator === UNNAMED &&
    !session.copyAnnotator
  );
});

useTitle(() => (session.state?.study ? `${session.state.study.name} – Partum` : 'Partum'));
desktop?.onCommand((command) => void commands.run(command));

useEventListener(window, 'keydown', (event) => {
  const direction = UNDO_KEYS.get(chordOf(event));
  if (!direction || !study.loaded || keyIsTaken(event)) return;
  event.preventDefault();
  void commands.travel(direction);
});

onKeyStroke('F1', (event) => {
  event.preventDefault();
  if (manual.isOpen) manual.isOpen = false;
  else manual.openForView();
});

useEventListener(window, 'beforeunload', (event) => {
  commands.commitTyping();
  if (!desktop && connected.value && study.unsavedEdits + saving.failed.length > 0) event.preventDefault();
});
</script>

<template>
  <div v-if="session.state" class="shell">
    <TopBar v-if="session.state.study" />
    <p v-if="!connected" class="note danger" role="alert">{{ DISCONNECTED }}</p>
    <PauseBanner />
    <NewDefaultsOffer v-if="session.state.study && study.loaded" />
    <main class="grow">
      <WelcomeView v-if="!session.state.study" />
      <EmptyState v-else-if="!study.loaded" title="Opening the study…" />
      <EmptyState v-else-if="hiddenWhenBlind" title="Hidden in blind mode">
        <p class="muted">This view shows outcomes and computed results.</p>
        <button @click="session.view = 'table'">Back to the recordings</button>
      </EmptyState>
      <!-- The table keeps its sorting, filter and scroll position while a recording is open. -->
      <KeepAlive v-if="session.state.study && study.loaded" include="TableView">
        <component :is="VIEWS[session.view]" v-if="!hiddenWhenBlind" :key="session.view" class="grow" />
      </KeepAlive>
    </main>
    <NoticeList />
    <StatusBar />
    <NameQuestion v-if="asksName" @close="namelessIn = session.state.study?.path" />
    <ImportDialog v-else />
    <EraseDialog v-if="dialogs.shown === 'erase'" :field="dialogs.fieldToErase" @close="dialogs.close" />
    <PseudonymDialog v-if="dialogs.shown === 'pseudonymise'" @close="dialogs.close" />
    <AboutDialog v-if="dialogs.shown === 'about'" @close="dialogs.close" />
    <BackupsDialog v-if="dialogs.shown === 'backups'" @close="dialogs.close" />
    <NameDialog
      v-if="dialogs.shown === 'new-study'"
      title="New study"
      label="Name of the study"
      action="Create"
      :submit="(name) => call('session.createStudy', { name })"
      @close="dialogs.close"
    >
      <p class="muted small">It will be one file in {{ session.state.studiesFolder }}.</p>
    </NameDialog>
    <ManualDialog v-if="manual.isOpen" />
    <DropTarget />
  </div>
  <NoticeList v-else />
</template>

<style scoped>
.shell,
main {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.shell {
  height: 100%;
}
</style>
