<script setup lang="ts">
import { ref, useId } from 'vue';
import { messageOf } from '#shared/errors';
import AppDialog from './AppDialog.vue';

/** Asks for one name. It closes when `submit` succeeds, and shows why where that throws. */
const props = defineProps<{
  title: string;
  label: string;
  action: string;
  initial?: string;
  submit: (name: string) => Promise<unknown>;
}>();
const emit = defineEmits<{ close: [] }>();
const name = ref(props.initial ?? '');
const problem = ref('');
const formId = useId();

async function send(): Promise<void> {
  try {
    await props.submit(name.value.trim());
    emit('close');
  } catch (error) {
    problem.value = messageOf(error);
  }
}
</script>

<template>
  <AppDialog :title="title" @close="emit('close')">
    <form :id="formId" class="stack" @submit.prevent="send">
      <label class="field">{{ label }} <input v-model="name" maxlength="60" autofocus /></label>
      <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
      <slot />
    </form>
    <template #actions>
      <button @click="emit('close')">Cancel</button>
      <button class="primary" :form="formId" :disabled="!name.trim()">{{ action }}</button>
    </template>
  </AppDialog>
</template>
