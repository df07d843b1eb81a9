import { useEventListener } from '@vueuse/core';
import type { Ref } from 'vue';

export const STRIP_ID = 'ctg-strip';

export function focusStrip(): void {
  document.getElementById(STRIP_ID)?.focus({ preventScroll: true });
}

/** Gives the keys back to the strip after the mouse has used a control, which would otherwise keep them. */
export function useFocusReturn(controls: Readonly<Ref<HTMLElement | null>>): void {
  let byPointer = false;
  const returnFrom = (selector: string) => (event: Event) => {
    const control = event.target instanceof Element && event.target.closest(selector);
    if (byPointer && control && control === document.activeElement && !control.closest('dialog'))
      focusStrip();
  };
  useEventListener(controls, 'pointerdown', () => (byPointer = true));
  useEventListener(controls, 'keydown', () => (byPointer = false));
  useEventListener(controls, 'click', returnFrom('button, [type=checkbox], [role=listbox]'));
  useEventListener(controls, 'change', returnFrom('select'));
}
