import { bottomOf, clamp, GUTTER, yOf, type Panel, type View } from '../geometry';
import { colourOf, type Ink, type Scene } from '../scene';
import { traceLine, type Series } from '../traces';
import { columnsOf, faded, fillStretch, shownTimes, type Context } from './brush';

export const INKS = { removed: 4, maternal: 3, excluded: 'mutedText' } satisfies Record<string, Ink>;

const RIBBON_HEIGHT = 4;

export function strokeSeries(
  context: Context,
  series: Series,
  { view, times, panel, colour }: { view: View; times: [number, number]; panel: Panel; colour: string },
): void {
  context.beginPath();
  // A value off the paper runs along its edge, as a pen would, so that it is not taken for a gap.
  traceLine(context, series, view, times, (value) =>
    clamp(yOf(panel, value), panel.top + 0.5, bottomOf(panel) - 0.5),
  );
  // Wider lines take the rasteriser's slow path, which a machine with no graphics card cannot afford.
  context.lineWidth = 1;
  context.lineJoin = 'bevel';
  context.strokeStyle = colour;
  context.stroke();
}

export function paintSignals(context: Context, scene: Scene): void {
  const { theme, layout, view, traces } = scene;
  const { fetal, uterine } = layout;
  const stroke = (series: Series, panel: Panel, colour: string): void =>
    strokeSeries(context, series, { view, times: shownTimes(scene), panel, colour });

  paintFollowing(context, scene);
  if (traces.maternal) stroke(traces.maternal, fetal, colourOf(theme, INKS.maternal));
  if (scene.showRemoved) {
    stroke(traces.removed, fetal, colourOf(theme, INKS.removed));
    const ribbon = { top: bottomOf(fetal) - RIBBON_HEIGHT, height: RIBBON_HEIGHT };
    context.fillStyle = colourOf(theme, INKS.removed);
    for (const { start, end } of traces.removedSpans) fillStretch(context, scene, start, end, ribbon);
  }
  stroke(traces.excluded, fetal, faded(colourOf(theme, INKS.excluded), 0.5));
  stroke(traces.kept, fetal, theme.text);
  if (uterine && traces.uterine) stroke(traces.uterine, uterine, theme.text);
}

function paintFollowing(context: Context, scene: Scene): void {
  const { theme, layout } = scene;
  const band = { top: bottomOf(layout.fetal) - RIBBON_HEIGHT - 16, height: 16 };
  for (const { start, end } of scene.followsMother) {
    context.fillStyle = faded(colourOf(theme, INKS.maternal), 0.35);
    fillStretch(context, scene, start, end, band);
    const [left, right] = columnsOf(scene, start, end);
    const textLeft = Math.max(left, GUTTER) + 4;
    const text = ['follows the maternal rate', 'maternal?', 'M?'].find(
      (words) => context.measureText(words).width < right - textLeft,
    );
    context.fillStyle = theme.text;
    if (text) context.fillText(text, textLeft, band.top + band.height / 2);
  }
}
