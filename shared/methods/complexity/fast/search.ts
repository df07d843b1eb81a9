import { lazyKernel, reserve, type KernelMemory } from '#shared/numeric/wasm';
import { countOnes } from '#shared/signal/windows';
import { steepestRise, type SearchValues, type Template } from '../definition';
import bytes from './kernel.generated';
import {
  dyadicIntervals,
  levelGridOf,
  quadraticCost,
  type Interval,
  type LevelGrid,
  type WindowSamples,
} from './templates';

/** A smaller mean squared error, in bpm², is the rounding error of an exact fit. */
const EXACT_FIT_BPM2 = 1e-9;
const VALUE_BYTES = Float64Array.BYTES_PER_ELEMENT;

const kernel = lazyKernel<{
  memory: KernelMemory;
  layOutMemory(levels: number, stride: number): number;
  clearRows(first: number, rows: number): void;
  setCosts(constant: number, pp: number, p1: number, qq: number, q1: number): void;
  relaxRows(source: number, target: number, rows: number, pq: number, maxRise: number): void;
}>(bytes);

/**
 * The constrained shortest paths of Helgason et al., Algorithm 2. A cell is a dyadic interval of the finest scale, a
 * knot is a boundary between cells, and a level is a value m·Δb of the grid. The table holds the distance labels d:
 * for each knot, number of templates before it and level, the least error of the samples before that knot. It lies
 * in the kernel's memory, so only the latest search can be read.
 */
class Search {
  private readonly cells: number;
  private readonly levels: LevelGrid;
  private readonly intervals: Interval[];
  private readonly table: Float64Array;
  private readonly stride: number;

  constructor(
    samples: WindowSamples,
    private readonly values: SearchValues,
    private readonly keepsEveryKnot: boolean,
  ) {
    this.cells = 2 ** values.finest;
    this.levels = levelGridOf(samples, values.step);
    this.intervals = dyadicIntervals(samples, this.levels, this.cells);
    // Rows are padded as the kernel asks: to an even length, with at least one spare value.
    this.stride = 2 * Math.floor(this.levels.count / 2) + 2;
    const { memory, layOutMemory } = kernel();
    const address = layOutMemory(this.levels.count, this.stride);
    // The last knot's rows are followed by spare ones, into which the kernel's batches may run.
    const knots = keepsEveryKnot ? this.cells + 1 : values.finest + 2;
    const size = (knots + 1) * (values.templates + 1) * this.stride;
    this.table = new Float64Array(reserve(memory, address + VALUE_BYTES * size), address, size);
    this.table.fill(0, 0, this.stride);
    for (let knot = 1; knot <= this.cells; knot++) this.solve(knot);
  }

  /** In bpm². */
  leastError(count: number): number {
    const row = this.row(this.cells, count);
    return this.table[row + this.cheapestLevel(row)] * this.levels.step ** 2;
  }

  /** Walks back through the table, which is cheaper than recording predecessors for every window. */
  bestPath(count: number): Template[] {
    const { first, step } = this.levels;
    const path: Template[] = [];
    let knot = this.cells;
    let level = this.cheapestLevel(this.row(knot, count));
    for (let before = count - 1; before >= 0; before--) {
      const { span, p, q } = this.lastTemplate(knot, before, level);
      const { from, to } = this.intervalEndingAt(knot, span);
      path.unshift({ from, to, startBpm: (first + p) * step, endBpm: (first + q) * step });
      knot -= span;
      level = p;
    }
    return path;
  }

  /**
   * No template starts at a knot once a later one with as many trailing zeros is reached. Unless paths are wanted, that
   * one takes its place, and the table fits the processor's cache.
   */
  private row(knot: number, count: number): number {
    const place = this.keepsEveryKnot ? knot : 32 - Math.clz32(knot & -knot);
    return (place * (this.values.templates + 1) + count) * this.stride;
  }

  private address(knot: number, count: number): number {
    return this.table.byteOffset + VALUE_BYTES * this.row(knot, count);
  }

  private intervalEndingAt(knot: number, span: number): Interval {
    return this.intervals[(this.cells + knot) / span - 1];
  }

  /** The most templates before `knot` that leave enough of them to finish the window. */
  private mostBefore(knot: number): number {
    return Math.min(knot, this.values.templates - fewestTemplates(this.cells - knot));
  }

  /** How many levels a template on `interval` may rise or fall. */
  private maxRise({ from, to }: Interval): number {
    return Math.min(steepestRise(to - from, this.values), this.levels.count);
  }

  private cheapestLevel(row: number): number {
    let best = 0;
    for (let q = 1; q < this.levels.count; q++) if (this.table[row + q] < this.table[row + best]) best = q;
    return best;
  }

  private solve(knot: number): void {
    const { clearRows, setCosts, relaxRows } = kernel();
    const [fewest, most] = [fewestTemplates(knot), this.mostBefore(knot)];
    if (fewest > most) return;
    clearRows(this.address(knot, fewest), most + 1 - fewest);
    for (let span = 1; knot % span === 0; span *= 2) {
      const start = knot - span;
      const interval = this.intervalEndingAt(knot, span);
      const first = fewestTemplates(start);
      const rows = Math.min(start, most - 1) - first + 1;
      setCosts(interval.constant, interval.pp, interval.p1, interval.qq, interval.q1);
      relaxRows(
        this.address(start, first),
        this.address(knot, first + 1),
        rows,
        interval.pq,
        this.maxRise(interval),
      );
    }
    if (knot < this.cells && this.values.jump > 0)
      for (let count = fewest; count <= most; count++) this.allowJump(this.row(knot, count));
  }

  /** Gives each level the least error within `jump` levels, widening the range by doubling. */
  private allowJump(row: number): void {
    const { table } = this;
    const end = row + this.levels.count;
    for (let covered = 0; covered < this.values.jump;) {
      const by = Math.min(covered + 1, this.values.jump - covered);
      for (let i = row; i < end - by; i++) table[i] = Math.min(table[i], table[i + by]);
      for (let i = end - 1; i >= row + by; i--) table[i] = Math.min(table[i], table[i - by]);
      covered += by;
    }
  }

  /** The template, after `before` others, with which the best path reaches `knot` within a jump of `level`. */
  private lastTemplate(knot: number, before: number, level: number): { span: number; p: number; q: number } {
    const jump = knot < this.cells ? this.values.jump : 0;
    const top = this.levels.count - 1;
    let best = { span: 0, p: 0, q: 0 };
    let least = Infinity;
    for (let span = 1; knot % span === 0; span *= 2) {
      if (before < fewestTemplates(knot - span) || before > knot - span) continue;
      const interval = this.intervalEndingAt(knot, span);
      const maxRise = this.maxRise(interval);
      const row = this.row(knot - span, before);
      for (let p = 0; p <= top; p++) {
        const low = Math.max(0, level - jump, p - maxRise);
        const high = Math.min(top, level + jump, p + maxRise);
        if (low > high) continue;
        // The cost is a parabola in q; it is flat where nothing was measured, and then so is the template.
        const vertex = interval.qq > 0 ? -(interval.q1 + interval.pq * p) / (2 * interval.qq) : p;
        const q = Math.max(low, Math.min(high, Math.round(vertex)));
        const total = this.table[row + p] + quadraticCost(interval, p, q);
        if (total < least || (total === least && Math.abs(p - q) < Math.abs(best.p - best.q))) {
          least = total;
          best = { span, p, q };
        }
      }
    }
    return best;
  }
}

/** The fewest dyadic intervals that cover `cells` cells from either end of the window: its binary ones. */
function fewestTemplates(cells: number): number {
  let ones = 0;
  for (let rest = cells; rest > 0; rest &= rest - 1) ones++;
  return ones;
}

function meanErrorsOf(search: Search, { measured }: WindowSamples, templates: number): Float64Array {
  const count = countOnes(measured, 0, measured.length);
  return Float64Array.from({ length: templates }, (_, index) => {
    const error = search.leastError(index + 1) / count;
    return error < EXACT_FIT_BPM2 ? 0 : error;
  });
}

/** C(L)/N in bpm², for L = 1…templates. The window needs a measured sample. */
export function meanErrors(samples: WindowSamples, values: SearchValues): Float64Array {
  return meanErrorsOf(new Search(samples, values, false), samples, values.templates);
}

/** C(L)/N, and the approximation that attains it, for L = 1…templates. */
export function bestApproximations(
  samples: WindowSamples,
  values: SearchValues,
): { errors: Float64Array; paths: Template[][] } {
  const search = new Search(samples, values, true);
  return {
    errors: meanErrorsOf(search, samples, values.templates),
    paths: Array.from({ length: values.templates }, (_, index) => search.bestPath(index + 1)),
  };
}
