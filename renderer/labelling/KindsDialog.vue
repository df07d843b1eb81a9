<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed, reactive, ref } from 'vue';
import { OWN_KINDS, type MarkKind } from '#shared/labels/kinds';
import { putSetting } from '#shared/study/settings';
import AppDialog from '../components/AppDialog.vue';
import { useStudyStore } from '../stores/study';
import { CLASS_KIND } from './label';
import { useLabelsStore } from './labels';
import { TAKEN_KEYS } from './shortcuts';

const emit = defineEmits<{ close: [] }>();
const study = useStudyStore();
const labels = useLabelsStore();

const own = computed(() => study.setting(OWN_KINDS));
const freeKeys = computed(() =>
  [...'abcdefghijklmnopqrstuvwxyz'].filter(
    (letter) => !TAKEN_KEYS.includes(letter) && !own.value.some(({ key }) => key === letter),
  ),
);
const form = reactive<MarkKind>({ name: '', channel: 'fetal', key: freeKeys.value[0] ?? '' });
const problem = ref('');

async function add(): Promise<void> {
  const name = form.name.trim();
  const taken = [CLASS_KIND, ...labels.kinds.map((kind) => kind.name)].some(
    (other) => other.toLowerCase() === name.toLowerCase(),
  );
  problem.value = !name ? 'Give the kind a name.' : taken ? `There is already a kind named “${name}”.` : '';
  if (problem.value) return;
  await study.edit(`Add the kind of mark ${name}`, [
    putSetting(OWN_KINDS, [...own.value, { ...form, name }]),
  ]);
  Object.assign(form, { name: '', key: freeKeys.value[0] ?? '' });
}

function removeKind(name: string): Promise<void> {
  const rest = own.value.filter((kind) => kind.name !== name);
  return study.edit(`Remove the kind of mark ${name}`, [putSetting(OWN_KINDS, rest)]);
}
</script>

<template>
  <AppDialog title="Your kinds of mark" :width="560" @close="emit('close')">
    <p class="muted">
      Every annotator of this study gets them. Removing a kind keeps the marks made with it.
    </p>
    <table v-if="own.length > 0" class="data">
      <thead>
        <tr>
          <th>Name</th>
          <th>Drawn on</th>
          <th>Key</th>
          <td />
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, channel, key } in own" :key="name">
          <td>{{ name }}</td>
          <td>{{ channel === 'fetal' ? 'Heart rate' : 'Uterine activity' }}</td>
          <td>{{ key.toUpperCase() }}</td>
          <td class="number">
            <button class="icon" :aria-label="`Remove ${name}`" @click="removeKind(name)"><Trash2 /></button>
          </td>
        </tr>
      </tbody>
    </table>
    <form class="row" @submit.prevent="add">
      <label class="field grow">
        Name <input v-model="form.name" maxlength="60" autofocus :aria-invalid="!!problem" />
      </label>
      <label class="field">
        Drawn on
        <select v-model="form.channel">
          <option value="fetal">Heart rate</option>
          <option value="uterine">Uterine activity</option>
        </select>
      </label>
      <label class="field">
        Key
        <select v-model="form.key">
          <option v-for="letter in freeKeys" :key="letter" :value="letter">{{ letter.toUpperCase() }}</option>
          <option value="">None</option>
        </select>
      </label>
      <button class="primary">Add</button>
    </form>
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
  </AppDialog>
</template>

<style scoped>
form {
  align-items: end;
}
</style>
