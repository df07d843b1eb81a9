import { useDevicePixelRatio, useEventListener } from '@vueuse/core';
import { onScopeDispose, watch, type Ref } from 'vue';
import type { Context } from './paint/brush';

/** Repaints, at most once a frame, when the scene, the pixel ratio or the fonts change. */
export function useCanvas<Scene>(
  canvas: Readonly<Ref<HTMLCanvasElement | null>>,
  size: { width: Ref<number>; height: Ref<number> },
  scene: Readonly<Ref<Scene | null>>,
  paint: (context: Context, scene: Scene) => void,
): void {
  const { pixelRatio } = useDevicePixelRatio();
  let frame = 0;

  function draw(): void {
    frame = 0;
    const context = canvas.value?.getContext('2d');
    if (!context) return;
    const ratio = pixelRatio.value;
    const [width, height] = [size.width, size.height].map((side) => Math.round(side.value * ratio));
    if (context.canvas.width !== width) context.canvas.width = width;
    if (context.canvas.height !== height) context.canvas.height = height;
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    if (scene.value) paint(context, scene.value);
    else context.clearRect(0, 0, size.width.value, size.height.value);
  }

  function request(): void {
    frame ||= requestAnimationFrame(draw);
  }

  watch([canvas, scene, pixelRatio, size.width, size.height], request, { immediate: true });
  useEventListener(document.fonts, 'loadingdone', request);
  onScopeDispose(() => cancelAnimationFrame(frame));
}
