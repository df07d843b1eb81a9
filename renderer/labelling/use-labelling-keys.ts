import { useEventListener } from '@vueuse/core';
import { onMounted, type Ref } from 'vue';
import { keyIsTaken } from '../host/keys';
import { useRecordingStore } from '../stores/recording';
import { focusStrip } from '../strip/focus';
import { runShortcut } from '../strip/shortcuts';
import { useEditorStore } from './editor';
import type { ShortcutGroup } from './shortcuts';

/** A control that was reached with Tab keeps the keys that work it. */
function worksTheControl({ target, key }: KeyboardEvent): boolean {
  const controls = 'button, input, summary, a';
  return (key === 'Enter' || key === ' ') && target instanceof Element && target.matches(controls);
}

/** Gives the whole window's keyboard to labelling, for as long as the calling component lives. */
export function useLabellingKeys(groups: Readonly<Ref<ShortcutGroup[]>>): void {
  const recording = useRecordingStore();
  const editor = useEditorStore();

  useEventListener(window, 'keydown', (event) => {
    if (!recording.signal || keyIsTaken(event) || worksTheControl(event)) return;
    const first = groups.value.filter(({ onlyWhile }) => onlyWhile?.());
    const always = groups.value.filter(({ onlyWhile }) => !onlyWhile);
    runShortcut(
      [...first, ...always].flatMap(({ shortcuts }) => shortcuts),
      event,
    );
  });

  // Holding an arrow is one edit, and so one step of Undo.
  function saveAdjustment(): void {
    if (editor.draft && !editor.isNew && !editor.dragging) editor.commit();
  }
  useEventListener(
    window,
    'keyup',
    ({ key }) => (key.startsWith('Arrow') || key === 'Meta') && saveAdjustment(),
  );
  useEventListener(window, 'blur', saveAdjustment);

  onMounted(focusStrip);
}
