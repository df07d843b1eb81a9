<script setup lang="ts">
import * as z from 'zod';
import { UserError } from '#shared/errors';
import { CONSENSUS } from '#shared/study/tables';
import NameDialog from '../components/NameDialog.vue';
import { useSessionStore } from '../stores/session';
import { useTeamStore } from './store';

const emit = defineEmits<{ close: [] }>();
const session = useSessionStore();
const team = useTeamStore();
const isNamed = session.viewPreference('named', z.boolean(), false);

async function adopt(typed: string): Promise<void> {
  if (typed.toLowerCase() === CONSENSUS.toLowerCase())
    throw new UserError(`“${CONSENSUS}” stands for the agreed labels. Give your own name.`);
  const known = team.annotators.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
  await session.prefer({ annotator: known?.name ?? typed });
  isNamed.value = true;
}
</script>

<template>
  <NameDialog
    title="Who is working?"
    label="Your name or initials"
    action="Continue"
    :submit="adopt"
    @close="emit('close')"
  >
    <p class="muted small">
      It goes on your labels and into the audit trail, and is asked once on this computer.
      <template v-if="team.raters.length > 0"
        >Labels in this study are by {{ team.raters.map(({ name }) => name).join(', ') }}: give one of these
        names to go on with them.</template
      >
    </p>
  </NameDialog>
</template>
