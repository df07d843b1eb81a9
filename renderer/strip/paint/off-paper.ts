import { bottomOf, clamp, GUTTER, xOf, type Panel } from '../geometry';
import type { Scene } from '../scene';
import { atZoom, runsOutside, type Series } from '../traces';
import { fillStretch, shownTimes, textWidth, type Context } from './brush';

/** More than the trace covers, which runs along the edge there. */
const BAR_HEIGHT = 5;
const ARROW_PX = 5;
/** Runs closer than this share one arrow. */
const ARROWS_APART_PX = 30;

/** Where a trace leaves its panel: a bar along that edge, and an arrow with the farthest value. */
export function paintOffPaper(context: Context, scene: Scene, series: Series, panel: Panel): void {
  const { theme, view } = scene;
  const [fromS, toS] = shownTimes(scene);
  for (const side of [-1, 1]) {
    const limit = side > 0 ? panel.high : panel.low;
    const runs = runsOutside(
      atZoom(series, view.pxPerS),
      [fromS, Math.min(toS, scene.untilS)],
      limit,
      side,
      ARROWS_APART_PX / view.pxPerS,
    );
    const edge = side > 0 ? panel.top : bottomOf(panel);
    const inward = (px: number): number => edge + side * px;
    context.fillStyle = theme.warning;
    for (const { start, end, extreme, extremeS } of runs) {
      fillStretch(context, scene, start, end, {
        top: Math.min(edge, inward(BAR_HEIGHT)),
        height: BAR_HEIGHT,
      });
      const text = String(Math.round(extreme));
      const room = scene.layout.width - textWidth(context, text) - 2 * ARROW_PX;
      const x = Math.min(Math.max(xOf(view, extremeS), GUTTER + ARROW_PX), room);
      context.beginPath();
      context.moveTo(x, inward(BAR_HEIGHT + 1));
      context.lineTo(x - ARROW_PX, inward(BAR_HEIGHT + 9));
      context.lineTo(x + ARROW_PX, inward(BAR_HEIGHT + 9));
      context.fill();
      // After a short run the trace climbs back beside the arrow, and would cross the number.
      const clearX = clamp(xOf(view, end), x, Math.min(room, x + 2 * ARROW_PX));
      context.fillText(text, clearX + ARROW_PX + 1, inward(BAR_HEIGHT + 7));
    }
  }
}
