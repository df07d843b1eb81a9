import { useEventListener, useRafFn } from '@vueuse/core';
import { shallowRef, type Ref } from 'vue';
import { clamp, GUTTER, timeAt } from './geometry';
import { useViewportStore } from './viewport';

/** A position on the strip: CSS pixels, and the time there, kept within the recording. */
export interface Pointer {
  x: number;
  y: number;
  timeS: number;
}

/** What a press at some position would do. It ends in `click`, in `drag`s and a `drop`, or in `cancel`. */
export interface Gesture {
  cursor: string;
  /** Says what lies under the pointer. */
  title?: string;
  /** Whether the strip scrolls when the drag passes its edge. */
  scrolls?: boolean;
  click?(): void;
  drag?(to: Pointer): void;
  drop?(): void;
  cancel?(): void;
}

const LEAST_DRAG_PX = 3;
const LINE_HEIGHT_PX = 30;

/** Turns pointer and wheel events on the canvas into gestures. Returns where the pointer is. */
export function usePointer(
  canvas: Readonly<Ref<HTMLCanvasElement | null>>,
  gestureAt: (at: Pointer, button: number) => Gesture,
) {
  const viewport = useViewportStore();
  const position = shallowRef<{ x: number; y: number } | null>(null);
  const held = shallowRef<Gesture | null>(null);
  let pressedAt = { x: 0, y: 0 };
  let dragging = false;

  const pointerAt = ({ x, y }: { x: number; y: number }): Pointer => ({
    x,
    y,
    timeS: clamp(timeAt(viewport.view, x), 0, viewport.durationS),
  });

  function locate(event: MouseEvent): Pointer {
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
    position.value = { x: event.clientX - left, y: event.clientY - top };
    return pointerAt(position.value);
  }

  const edgeScroll = useRafFn(
    ({ delta }) => {
      if (!position.value || !held.value) return;
      const past = position.value.x - clamp(position.value.x, GUTTER, viewport.width - 8);
      if (past === 0) return;
      viewport.panBy((past * Math.min(delta, 50)) / 60);
      held.value.drag?.(pointerAt(position.value));
    },
    { immediate: false },
  );

  function release(how: 'click' | 'drop' | 'cancel'): void {
    const gesture = held.value;
    held.value = null;
    edgeScroll.pause();
    gesture?.[how]?.();
  }

  useEventListener(canvas, 'pointerdown', (event) => {
    if (held.value) return;
    event.preventDefault();
    canvas.value?.focus({ preventScroll: true });
    canvas.value?.setPointerCapture(event.pointerId);
    const at = locate(event);
    pressedAt = at;
    dragging = false;
    held.value = gestureAt(at, event.button);
  });
  useEventListener(canvas, 'pointermove', (event) => {
    const at = locate(event);
    if (!held.value) return;
    dragging ||= Math.hypot(at.x - pressedAt.x, at.y - pressedAt.y) >= LEAST_DRAG_PX;
    if (!dragging) return;
    if (held.value.scrolls) edgeScroll.resume();
    held.value.drag?.(at);
  });
  useEventListener(canvas, 'pointerup', () => release(dragging ? 'drop' : 'click'));
  useEventListener(canvas, 'pointercancel', () => release('cancel'));
  useEventListener(canvas, 'pointerleave', () => (position.value = null));
  useEventListener(canvas, 'contextmenu', (event) => event.preventDefault());
  useEventListener(canvas, 'keydown', (event) => {
    if (event.key !== 'Escape' || !held.value) return;
    event.stopPropagation();
    release('cancel');
  });
  useEventListener(
    canvas,
    'wheel',
    (event) => {
      event.preventDefault();
      const at = locate(event);
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT_PX;
      const px = unit * (Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : event.deltaY);
      // A pinch on a touchpad arrives as a wheel with Ctrl, in much smaller steps.
      if (event.ctrlKey || event.metaKey) viewport.zoomBy(2 ** (-clamp(px, -25, 25) / 60), at.timeS);
      else viewport.panBy(px);
      if (held.value?.scrolls && dragging) held.value.drag?.(pointerAt(at));
    },
    { passive: false },
  );

  return { held, pointer: (): Pointer | null => position.value && pointerAt(position.value) };
}
