import { bottomOf, clamp, GUTTER, xOf, yOf, type Band, type Layout } from '../geometry';
import { colourOf, type Box, type Focus, type Line, type Scene } from '../scene';
import {
  clipped,
  columnsOf,
  dashedColumn,
  faded,
  paperBand,
  shownTimes,
  tag,
  tagTop,
  textWidth,
  type Context,
  type Extent,
} from './brush';

const LONGEST_LANE_NAME_PX = 160;
/** Under this width a box is a plain tick. */
const LEAST_DETAILED_PX = 6;
/** Narrower shades would only stripe the paper, and a thousand of them take a third of a frame. */
const LEAST_SHADED_PX = 4;
const UNDERLINE_HEIGHT = 3;

/** A contraction of a recording with no uterine channel lies on the time axis. */
export function bandOf({ lanes, fetal, axis, uterine }: Layout, place: Box['place']): Band {
  if (typeof place === 'object') return lanes[place.lane];
  return place === 'fetal' ? fetal : (uterine ?? axis);
}

export function nameBandOf({ lanes, names }: Layout, place: Box['place']): Band {
  return typeof place === 'object' ? lanes[place.lane] : names[place];
}

/** Boxes come in time order. Where they overlap, a name begins after the one before. */
export function paintBoxes(context: Context, scene: Scene): void {
  const [fromS, toS] = shownTimes(scene);
  const textEnds = new Map<number | string, number>(
    scene.laneNames.map((_, lane) => [lane, laneNameWidth(context, scene, lane) + 8]),
  );
  for (const box of scene.boxes) {
    if (box.endS < fromS || box.startS > toS) continue;
    const shown = box.id === scene.focus?.box.id ? scene.focus.box : box;
    const row = typeof box.place === 'object' ? box.place.lane : box.place;
    textEnds.set(row, paintBox(context, scene, shown, textEnds.get(row)));
  }
  const focused = scene.focus?.box;
  if (focused && !scene.boxes.some(({ id }) => id === focused.id)) paintBox(context, scene, focused);
}

/** Its name begins no earlier than `freeX`. Returns where the next name may begin. */
function paintBox(context: Context, scene: Scene, box: Box, freeX = 0): number {
  const { theme, layout } = scene;
  const [band, names] = [bandOf(layout, box.place), nameBandOf(layout, box.place)];
  const colour = colourOf(theme, box.ink);
  const [left, right] = columnsOf(scene, box.startS, box.endS);
  const width = right - left;
  if (box.style === 'underline') {
    context.fillStyle = colour;
    context.fillRect(left, bottomOf(band) - UNDERLINE_HEIGHT, width, UNDERLINE_HEIGHT);
    return freeX;
  }
  const [top, height] = [names.top + 1, names.height - 1];
  const suggested = box.style === 'suggested';

  context.fillStyle = faded(colour, 0.12);
  if (!suggested && band !== names && width >= LEAST_SHADED_PX)
    context.fillRect(left, band.top + 1, width, band.height - 2);
  context.fillStyle = faded(colour, suggested ? 0.16 : width < LEAST_DETAILED_PX ? 0.8 : 0.45);
  context.fillRect(left, top, width, height);
  const isMoment = box.startS === box.endS;
  if (width < LEAST_DETAILED_PX && !isMoment) return freeX;

  for (const x of [left, right - 1]) {
    context.fillStyle = faded(colour, suggested ? 0.7 : 0.45);
    if (suggested) dashedColumn(context, x, band);
    else context.fillRect(x, band.top + 1, 1, band.height - 2);
    context.fillStyle = colour;
    if (!suggested) context.fillRect(x, top, 1, height);
  }
  if (box.style === 'excluded') hatch(context, left, right, band, faded(colour, 0.35));

  const textLeft = Math.max(left, GUTTER, freeX) + 3;
  const room = isMoment ? 240 : right - textLeft - 1;
  const text = [box.text, box.shortText].find((words) => textWidth(context, words) <= room);
  context.fillStyle = suggested ? theme.mutedText : theme.text;
  if (!text || height <= 9) return freeX;
  context.fillText(text, textLeft, top + height / 2 + 0.5);
  return textLeft + textWidth(context, text);
}

function hatch(context: Context, left: number, right: number, band: Band, colour: string): void {
  clipped(context, left, right, band, () => {
    context.beginPath();
    for (let x = left - band.height; x < right; x += 9) {
      context.moveTo(x, bottomOf(band));
      context.lineTo(x + band.height, band.top);
    }
    context.strokeStyle = colour;
    context.stroke();
  });
}

function laneNameWidth(context: Context, { laneNames }: Scene, lane: number): number {
  return Math.min(LONGEST_LANE_NAME_PX, context.measureText(laneNames[lane]).width);
}

export function paintLaneNames(context: Context, scene: Scene): void {
  const { theme, layout, laneNames } = scene;
  layout.lanes.forEach(({ top, height }, lane) => {
    context.fillStyle = theme.gridLine;
    context.fillRect(0, top, layout.width, 1);
    const width = laneNameWidth(context, scene, lane);
    context.fillStyle = faded(theme.background, 0.6);
    context.fillRect(0, top + 1, width + 8, height - 1);
    context.fillStyle = theme.mutedText;
    context.fillText(laneNames[lane], 4, top + height / 2 + 1, width);
  });
}

export function paintLine(context: Context, scene: Scene, { corners, ink, style }: Line): void {
  const { theme, layout, view } = scene;
  const [fromS, toS] = shownTimes(scene);
  const points = corners
    .filter((_, i) => (corners[i + 1] ?? corners[i])[0] >= fromS && (corners[i - 1] ?? corners[i])[0] <= toS)
    .map(([timeS, bpm]) => [xOf(view, timeS), yOf(layout.fetal, bpm)]);
  clipped(context, GUTTER, layout.width, layout.fetal, () => {
    context.strokeStyle = context.fillStyle = faded(colourOf(theme, ink), style === 'faint' ? 0.6 : 1);
    context.lineWidth = style === 'solid' || style === 'editable' ? 2 : 1;
    if (style === 'dashed') {
      context.setLineDash([6, 4]);
      context.lineDashOffset = (points[0]?.[0] ?? 0) - xOf(view, 0);
    }
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.stroke();
    if (style !== 'editable' && corners.length > 1) return;
    for (const [x, y] of points) context.fillRect(x - 3.5, y - 3.5, 7, 7);
  });
}

export function paintFocus(context: Context, scene: Scene, focus: Focus): Extent[] {
  const { theme, layout, view } = scene;
  const { box, depth, contractionPeakS } = focus;
  const [left, right] = columnsOf(scene, box.startS, box.endS);
  if (right < GUTTER || left > layout.width) return [];
  const colour = colourOf(theme, box.ink);
  const names = nameBandOf(layout, box.place);
  const inLane = typeof box.place === 'object';
  const band = inLane ? { top: 0, height: bottomOf(layout.fetal) } : bandOf(layout, box.place);

  context.fillStyle = faded(colour, 0.1);
  context.fillRect(left, band.top, right - left, band.height);
  context.fillStyle = colour;
  for (const x of [left, right]) {
    if (box.style === 'suggested') [x - 1, x].forEach((column) => dashedColumn(context, column, band));
    else context.fillRect(x - 1, band.top, 2, band.height);
    if (focus.grips !== 'none') context.fillRect(x - 2, names.top, 4, names.height);
  }
  context.fillStyle = faded(colour, 0.5);
  for (const x of focus.grips === 'all' ? [left, right] : [])
    context.fillRect(x - 3, band.top + band.height / 2 - 10, 6, 20);
  context.fillStyle = colour;
  if (depth) {
    const [from, to] = [depth.fromBpm, depth.toBpm].map((bpm) =>
      Math.round(clamp(yOf(layout.fetal, bpm), layout.fetal.top, bottomOf(layout.fetal))),
    );
    const x = Math.round(xOf(view, depth.timeS));
    context.fillRect(left, from, right - left, 1);
    context.fillRect(x, from, 1, to - from);
    context.fillRect(x - 4, to, 9, 1);
  }
  if (contractionPeakS !== null) {
    context.fillStyle = theme.mutedText;
    dashedColumn(context, xOf(view, contractionPeakS), layout.uterine ?? paperBand(scene));
  }
  return [
    tag(context, scene, focus.caption, { x: (left + right) / 2, top: tagTop(scene), colour, centred: true }),
  ];
}
