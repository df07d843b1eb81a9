import { onBeforeUpdate, onUpdated } from 'vue';

/** A list kept in order of time moves a line whose time is edited, and a moved element loses the focus. */
export function useKeptFocus(): void {
  let focused: Element | null = null;
  onBeforeUpdate(() => (focused = document.activeElement));
  onUpdated(() => {
    if (focused instanceof HTMLElement && document.activeElement === document.body) focused.focus();
  });
}
