import { GUTTER } from '../geometry';
import { colourOf, type Scene } from '../scene';
import { clipped, faded, type Context } from './brush';
import { strokeSeries } from './signals';

type Size = { width: number; height: number };
/** Two layers, as the trace is costly and an edit changes only the marks. */
type OverviewTrace = Size & Pick<Scene, 'theme' | 'traces' | 'untilS'>;
type OverviewMarks = OverviewTrace & Pick<Scene, 'window' | 'boxes' | 'pins'>;

const TICK_HEIGHT = 4;

function repaint(
  context: Context,
  { traces, untilS, width, height }: OverviewTrace,
  draw: (pxPerS: number) => void,
): void {
  const pxPerS = width / traces.durationS;
  context.clearRect(0, 0, width, height);
  clipped(context, 0, Math.min(width, untilS * pxPerS), { top: 0, height }, () => draw(pxPerS));
}

export function paintOverviewTrace(context: Context, scene: OverviewTrace): void {
  repaint(context, scene, (pxPerS) =>
    strokeSeries(context, scene.traces.kept, {
      view: { startS: GUTTER / pxPerS, pxPerS },
      times: [0, scene.traces.durationS],
      panel: { top: 1, height: scene.height - TICK_HEIGHT - 1, low: 50, high: 200 },
      colour: scene.theme.axis,
    }),
  );
}

export function paintOverviewMarks(context: Context, scene: OverviewMarks): void {
  const { theme, height } = scene;
  repaint(context, scene, (pxPerS) => {
    const fill = (startS: number, endS: number, top: number): void =>
      context.fillRect(
        Math.round(startS * pxPerS),
        top,
        Math.ceil((endS - startS) * pxPerS) || 1,
        height - top,
      );
    context.fillStyle = faded(theme.highlight, 0.18);
    if (scene.window) fill(scene.window.start, scene.window.end, 0);
    for (const { place, style, ink, startS, endS } of scene.boxes) {
      if (place !== 'fetal') continue;
      context.fillStyle = style === 'suggested' ? faded(colourOf(theme, ink), 0.3) : colourOf(theme, ink);
      fill(startS, endS, height - TICK_HEIGHT);
    }
    for (const { timeS, ink } of scene.pins) {
      context.fillStyle = colourOf(theme, ink);
      fill(timeS, timeS, 0);
    }
  });
}
