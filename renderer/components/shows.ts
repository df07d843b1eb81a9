import type { Directive } from 'vue';

/** As `:value`, which would wipe out what is being typed whenever anything beside the field is drawn again. */
export const vShows: Directive<HTMLInputElement, string | number | null | undefined> = (
  field,
  { value, oldValue },
) => {
  if (value !== oldValue || document.activeElement !== field) field.value = String(value ?? '');
};
