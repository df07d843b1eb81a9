import { GUTTER, xOf } from '../geometry';
import { colourOf, type Scene } from '../scene';
import { clipped, faded, type Context } from './brush';
import { strokeSeries } from './signals';

export type OverviewScene = Pick<Scene, 'theme' | 'traces' | 'untilS' | 'window' | 'boxes' | 'pins'> & {
  width: number;
  height: number;
};

const TICK_HEIGHT = 4;

/** The whole recording in one bar, with a tick for each mark on the heart rate. */
export function paintOverview(context: Context, scene: OverviewScene): void {
  const { theme, traces, width, height } = scene;
  const pxPerS = width / traces.durationS;
  const view = { startS: GUTTER / pxPerS, pxPerS };
  const fill = (startS: number, endS: number, top: number, bottom: number): void =>
    context.fillRect(xOf(view, startS), top, Math.max(1, (endS - startS) * pxPerS), bottom - top);

  context.fillStyle = theme.background;
  context.fillRect(0, 0, width, height);
  clipped(context, 0, Math.min(width, xOf(view, scene.untilS)), { top: 0, height }, () => {
    context.fillStyle = faded(theme.highlight, 0.18);
    if (scene.window) fill(scene.window.start, scene.window.end, 0, height);
    strokeSeries(context, traces.kept, {
      view,
      times: [0, traces.durationS],
      panel: { top: 1, height: height - TICK_HEIGHT - 1, low: 50, high: 200 },
      colour: theme.axis,
    });
    for (const { place, style, ink, startS, endS } of scene.boxes) {
      if (place !== 'fetal') continue;
      context.fillStyle = faded(colourOf(theme, ink), style === 'suggested' ? 0.3 : 1);
      fill(startS, endS, height - TICK_HEIGHT, height);
    }
    for (const { timeS, ink } of scene.pins) {
      context.fillStyle = colourOf(theme, ink);
      fill(timeS, timeS, 0, height);
    }
  });
}
