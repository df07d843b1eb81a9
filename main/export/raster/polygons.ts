// Outlines and the strokes along them as polygons, to be filled by the non-zero rule.
import type { Outline, Pen } from '../shapes';

/** x and y by turns. */
export type Points = number[];

interface Line {
  points: Points;
  isClosed: boolean;
}

function addPoint(points: Points, x: number, y: number): void {
  if (x !== points[points.length - 2] || y !== points[points.length - 1]) points.push(x, y);
}

function addCurve(points: Points, step: readonly number[], tolerance: number): void {
  const [x0, y0] = [points[points.length - 2], points[points.length - 1]];
  const [, x1, y1, x2, y2, x3, y3] = step;
  // Wang's bound on the number of chords.
  const bend = Math.max(
    Math.hypot(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2),
    Math.hypot(x1 - 2 * x2 + x3, y1 - 2 * y2 + y3),
  );
  const chords = Math.ceil(Math.sqrt((0.75 * bend) / tolerance));
  for (let i = 1; i < chords; i++) {
    const t = i / chords;
    const s = 1 - t;
    const along = (a: number, b: number, c: number, d: number): number =>
      s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d);
    addPoint(points, along(x0, x1, x2, x3), along(y0, y1, y2, y3));
  }
  addPoint(points, x3, y3);
}

/** Straight pieces that stray at most `tolerance` from the outline. */
export function linesOf(outline: Outline, tolerance: number): Line[] {
  const lines: Line[] = [];
  let line: Line = { points: [], isClosed: false };
  for (const step of outline) {
    if (step[0] === 'M') lines.push((line = { points: [step[1], step[2]], isClosed: false }));
    else if (step[0] === 'Z') {
      addPoint(line.points, line.points[0], line.points[1]);
      line.isClosed = true;
    } else {
      if (line.isClosed) lines.push((line = { points: line.points.slice(0, 2), isClosed: false }));
      if (step[0] === 'L') addPoint(line.points, step[1], step[2]);
      else addCurve(line.points, step as number[], tolerance);
    }
  }
  return lines.filter(({ points }) => points.length > 2);
}

/** A line to an outlier may run far off the page. */
const MOST_DASHES = 100_000;

function dashesOf({ points }: Line, lengths: readonly number[]): Line[] {
  const pieces = [points.slice(0, 2)];
  let left = lengths[0];
  for (let i = 2; i < points.length; i += 2) {
    const [dx, dy] = [points[i] - points[i - 2], points[i + 1] - points[i - 1]];
    const length = Math.hypot(dx, dy);
    for (
      ;
      left < length && pieces.length < MOST_DASHES;
      left += lengths[(pieces.length - 1) % lengths.length]
    ) {
      const [x, y] = [points[i - 2] + (dx * left) / length, points[i - 1] + (dy * left) / length];
      addPoint(pieces[pieces.length - 1], x, y);
      pieces.push([x, y]);
    }
    addPoint(pieces[pieces.length - 1], points[i], points[i + 1]);
    left -= length;
  }
  return pieces.flatMap((piece, i) =>
    i % 2 === 0 && piece.length > 2 ? { points: piece, isClosed: false } : [],
  );
}

/** Around (x, y), from the offset (u, v) on through `angle`. The two ends are left out. */
function addArc(
  to: Points,
  x: number,
  y: number,
  u: number,
  v: number,
  angle: number,
  tolerance: number,
): void {
  const chords = Math.ceil(angle * Math.sqrt(Math.hypot(u, v) / (8 * tolerance)));
  for (let i = 1; i < chords; i++) {
    const [cos, sin] = [Math.cos((angle * i) / chords), Math.sin((angle * i) / chords)];
    to.push(x + u * cos - v * sin, y + u * sin + v * cos);
  }
}

/** One side of a stroke with its joins, and for an open line the cap at its end. */
function sideOf({ points, isClosed }: Line, pen: Pen, tolerance: number): Points {
  const side: Points = [];
  const half = pen.width / 2;
  let u = 0;
  let v = 0;
  // A closed line takes its first piece again, for the join there.
  for (let i = 0; i < points.length - (isClosed ? 0 : 2); i += 2) {
    const from = i < points.length - 2 ? i : 0;
    const x = points[from];
    const y = points[from + 1];
    const dx = points[from + 2] - x;
    const dy = points[from + 3] - y;
    const scale = half / Math.sqrt(dx * dx + dy * dy);
    const nextU = dy * scale;
    const nextV = -dx * scale;
    if (i > 0) {
      side.push(x + u, y + v);
      const cos = (u * nextU + v * nextV) / (half * half);
      // On the inner side it passes through the corner, so that short pieces leave no gap.
      if (u * nextV - v * nextU < 0) side.push(x, y);
      else if (pen.join === 'round') addArc(side, x, y, u, v, Math.acos(Math.max(-1, cos)), tolerance);
      else if (pen.join === 'miter' && (1 + cos) * pen.miterLimit ** 2 >= 2)
        side.push(x + (u + nextU) / (1 + cos), y + (v + nextV) / (1 + cos));
    }
    u = nextU;
    v = nextV;
    side.push(x + u, y + v);
  }
  if (isClosed) return side;
  const [x, y] = points.slice(-2);
  side.push(x + u, y + v);
  if (pen.cap === 'round') addArc(side, x, y, u, v, Math.PI, tolerance);
  if (pen.cap === 'square') side.push(x + u - v, y + v + u, x - u - v, y - v + u);
  return side;
}

export function strokeOf(lines: Line[], pen: Pen, tolerance: number): Points[] {
  const isDashed = pen.dashes.some((length) => length > 0);
  return (isDashed ? lines.flatMap((line) => dashesOf(line, pen.dashes)) : lines).flatMap((line) => {
    const back = { ...line, points: line.points.map((_, i, all) => all[(all.length - 1 - i) ^ 1]) };
    const [there, home] = [sideOf(line, pen, tolerance), sideOf(back, pen, tolerance)];
    return line.isClosed ? [there, home] : [there.concat(home)];
  });
}
