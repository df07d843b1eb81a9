<script setup lang="ts">
import { computed, ref } from 'vue';
import { UserError } from '#shared/errors';
import { parseDecimal } from '#shared/format';
import { readOptionsSchema, type Detected, type SheetKind, type SheetOptions } from '#shared/import/options';
import { vShows } from '../components/shows';
import { optionFields, type OptionField } from './option-fields';

/** What was detected, each item open to correction. `asks` is the one that the file leaves open. */
const props = defineProps<{
  detected: Detected;
  options: SheetOptions;
  asks?: keyof SheetOptions;
  kind?: SheetKind;
  /** Those that were handed over with it. */
  otherFiles: string[];
}>();
const emit = defineEmits<{ correct: [change: SheetOptions] }>();

const showsAll = ref(false);
const all = computed(() => optionFields(props.detected, props.kind, props.otherFiles));
const fields = computed(() =>
  all.value.filter(({ key, rare }) => !rare || showsAll.value || key === props.asks || key in props.options),
);

/** What stands for "no correction". */
function detectedText({ key, choices }: OptionField): string {
  if (key in props.options) return 'as detected';
  const value = props.detected[key];
  if (value !== undefined) return `${choices?.find(([choice]) => choice === value)?.[1] ?? value} (detected)`;
  if (key === props.asks) return choices ? 'choose…' : 'needed';
  return ['uterine', 'uterineFile', 'maternal', 'time'].includes(key) ? 'none found' : 'as detected';
}

function change({ key, label, choices }: OptionField, event: Event): void {
  const { value: text } = event.target as HTMLInputElement | HTMLSelectElement;
  const parsed = readOptionsSchema.safeParse({
    [key]: text === '' ? undefined : choices ? text : parseDecimal(text),
  });
  if (!parsed.success) throw new UserError(`${label} must be a positive number, not “${text}”.`);
  emit('correct', { [key]: parsed.data[key] });
}
</script>

<template>
  <fieldset v-if="all.length > 0" class="options" aria-label="How the file is read">
    <label v-for="field in fields" :key="field.key" class="field">
      <span class="muted small">{{ field.label }}</span>
      <select
        v-if="field.choices"
        :value="options[field.key] ?? ''"
        :aria-label="field.label"
        :aria-invalid="field.key === asks"
        @change="change(field, $event)"
      >
        <option value="">{{ detectedText(field) }}</option>
        <option v-for="[value, label] in field.choices" :key="value" :value="value">{{ label }}</option>
      </select>
      <input
        v-else
        inputmode="decimal"
        v-shows="options[field.key]"
        :placeholder="detectedText(field)"
        :aria-invalid="field.key === asks"
        @change="change(field, $event)"
      />
    </label>
    <button v-if="fields.length < all.length" class="link small" @click="showsAll = true">
      More options
    </button>
  </fieldset>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(185px, 1fr));
  gap: 6px 10px;
  align-items: end;
}

.link {
  justify-self: start;
  margin-bottom: 4px;
}
</style>
