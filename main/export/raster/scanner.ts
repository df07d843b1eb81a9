import type { Matrix } from '../shapes';
import type { Points } from './polygons';

/** Gets `count` pixels of row `y` from `x` on, of which the same share, up to 1, lies inside. */
export type PaintRun = (x: number, y: number, count: number, share: number) => void;

/** A row of pixels is sampled on this many lines, and along each line in this many steps a pixel. */
const [LINES, STEPS] = [4, 256];
const SHORT_LIST = 24;

/** Finds how much of each pixel polygons cover, by the non-zero rule. */
export class Scanner {
  /** Where edges cross the lines, as a linked list for each: twice the step, plus 1 downwards; then the next's place. */
  private crossings = new Int32Array(1 << 14);
  private used = 2;
  private readonly firsts: Int32Array;
  private sorted = new Int32Array(1 << 13);
  /** From each pixel of a row to the next, the change in what is covered. */
  private readonly changes: Int32Array;
  private top = 0;
  private bottom = 0;
  private left = 0;
  private right = 0;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.firsts = new Int32Array(height * LINES);
    this.changes = new Int32Array(width + 2);
  }

  scan(polygons: readonly Points[], matrix: Matrix, paint: PaintRun): void {
    this.top = this.height * LINES;
    this.bottom = 0;
    this.used = 2;
    for (const points of polygons) this.addPolygon(points, matrix);
    for (let y = Math.floor(this.top / LINES); y * LINES < this.bottom; y++) {
      this.left = this.width;
      this.right = 0;
      for (let line = y * LINES; line < (y + 1) * LINES; line++) this.addSpans(this.takeSorted(line));
      this.paintRow(y, paint);
    }
  }

  private addPolygon(points: Points, matrix: Matrix): void {
    let fromX = 0;
    let fromY = 0;
    for (let i = 0; i <= points.length; i += 2) {
      const at = i < points.length ? i : 0;
      const x = (matrix[0] * points[at] + matrix[2] * points[at + 1] + matrix[4]) * STEPS;
      const y = (matrix[1] * points[at] + matrix[3] * points[at + 1] + matrix[5]) * LINES - 0.5;
      if (i > 0 && fromY !== y) this.addEdge(fromX, fromY, x, y);
      fromX = x;
      fromY = y;
    }
  }

  private addEdge(x0: number, y0: number, x1: number, y1: number): void {
    const first = Math.max(0, Math.ceil(Math.min(y0, y1)));
    const end = Math.min(this.firsts.length, Math.ceil(Math.max(y0, y1)));
    if (!(first < end)) return;
    if (this.used + 2 * (end - first) > this.crossings.length) this.grow(2 * (end - first));
    const { crossings, firsts } = this;
    const slope = (x1 - x0) / (y1 - y0);
    const downwards = y1 > y0 ? 1 : 0;
    const lastStep = this.width * STEPS;
    let { used } = this;
    for (let line = first | 0; line < end; line++, used += 2) {
      const x = x0 + (line - y0) * slope + 0.5;
      crossings[used] = ((x < 0 ? 0 : x > lastStep ? lastStep : x) << 1) | downwards;
      crossings[used + 1] = firsts[line];
      firsts[line] = used;
    }
    this.used = used;
    if (first < this.top) this.top = first | 0;
    if (end > this.bottom) this.bottom = end | 0;
  }

  private grow(more: number): void {
    const { crossings } = this;
    this.crossings = new Int32Array(2 * (crossings.length + more));
    this.crossings.set(crossings);
    this.sorted = new Int32Array(crossings.length + more);
  }

  /** Moves a line's crossings to `sorted`, and gives their number. */
  private takeSorted(line: number): number {
    const { crossings, sorted } = this;
    let count = 0;
    for (let at = this.firsts[line]; at > 0; at = crossings[at + 1]) {
      let place = count++;
      for (; count <= SHORT_LIST && place > 0 && sorted[place - 1] > crossings[at]; place--)
        sorted[place] = sorted[place - 1];
      sorted[place] = crossings[at];
    }
    if (count > SHORT_LIST) sorted.subarray(0, count).sort();
    this.firsts[line] = 0;
    return count;
  }

  private addSpans(count: number): void {
    const { sorted, changes } = this;
    for (let i = 0, winding = 0; i < count; i++) {
      const wasInside = winding !== 0;
      winding += 2 * (sorted[i] & 1) - 1;
      if (wasInside && winding !== 0) continue;
      const step = sorted[i] >> 1;
      const x = (step / STEPS) | 0;
      const before = step - x * STEPS;
      changes[x] += wasInside ? before - STEPS : STEPS - before;
      changes[x + 1] += wasInside ? -before : before;
      if (x < this.left) this.left = x;
      if (x >= this.right) this.right = x + 1;
    }
  }

  private paintRow(y: number, paint: PaintRun): void {
    const { changes, right } = this;
    for (let x = this.left, start = x, covered = 0; x <= right; x++) {
      if (changes[x] === 0) continue;
      if (covered > 0) paint(start, y, x - start, covered / (LINES * STEPS));
      covered += changes[x];
      changes[x] = 0;
      start = x;
    }
  }
}
