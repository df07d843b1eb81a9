<script setup lang="ts">
import NameDialog from '../components/NameDialog.vue';
import { useTeamStore } from './store';

defineProps<{ name: string }>();
const team = useTeamStore();
</script>

<template>
  <NameDialog
    :title="`Rename ${name}`"
    label="New name"
    action="Rename"
    :initial="name"
    :submit="(to) => team.rename(name, to)"
  >
    <p class="muted small">
      All their labels take the new name, also those in a blinded copy that is merged later.
    </p>
  </NameDialog>
</template>
