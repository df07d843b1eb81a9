import { useRecordingStore } from '../stores/recording';
import { clamp, GUTTER, holds, valueAt } from './geometry';
import type { Spot } from './scene';
import type { Gesture, Pointer } from './use-pointer';
import { useViewportStore } from './viewport';

/** The gestures that change no label. */
export function useViewGestures(): Record<'pan' | 'measure', (at: Pointer) => Gesture> {
  const recording = useRecordingStore();
  const viewport = useViewportStore();

  /** Dragging the rate axis slides a paper that is too tall for the strip. */
  function slide(at: Pointer): Gesture {
    const { fetal } = viewport.layout;
    const middleBpm = (fetal.low + fetal.high) / 2;
    if (viewport.paper.bpmPerCm === 'fit') return { cursor: 'default' };
    return {
      cursor: 'ns-resize',
      title: 'Drag to slide a paper that is taller than the strip',
      drag: (to) => (viewport.middleBpm = middleBpm + valueAt(fetal, at.y) - valueAt(fetal, to.y)),
    };
  }

  function pan(at: Pointer): Gesture {
    if (at.x < GUTTER) return slide(at);
    const { startS, pxPerS } = viewport.view;
    return {
      cursor: 'grab',
      click: () => (recording.cursorS = Math.min(at.timeS, recording.replayS ?? Infinity)),
      drag: (to) => viewport.scrollTo(startS - (to.x - at.x) / pxPerS),
    };
  }

  function measure(at: Pointer): Gesture {
    const { fetal, uterine } = viewport.layout;
    const scale = uterine && holds(uterine, at.y) ? uterine : fetal;
    const spotAt = ({ timeS, y }: Pointer): Spot => ({
      panel: scale === fetal ? 'fetal' : 'uterine',
      timeS,
      value: clamp(valueAt(scale, y), scale.low, scale.high),
    });
    const clear = (): null => (viewport.caliper = null);
    return {
      cursor: 'crosshair',
      scrolls: true,
      drag: (to) => (viewport.caliper = [spotAt(at), spotAt(to)]),
      click: clear,
      cancel: clear,
    };
  }

  return { pan, measure };
}
