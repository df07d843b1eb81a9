/** The measured samples of one window, on which templates are fitted. */
export interface WindowSamples {
  values: Float64Array;
  measured: Uint8Array;
}

/** Level m stands for the rate (first + m) · step. */
export interface LevelGrid {
  first: number;
  count: number;
  step: number;
}

/**
 * The samples [from, to) and the squared error, in grid steps², of the line from level p to level q on them:
 * constant + p·(pp·p + p1) + q·(qq·q + q1) + pq·p·q, where pq ≥ 0.
 */
export interface Interval {
  from: number;
  to: number;
  constant: number;
  pp: number;
  p1: number;
  qq: number;
  q1: number;
  pq: number;
}

/** The terms of eq. 8: sums over the measured samples of 1, t, t², y, yt and y², with t counted from `from`. */
interface Moments {
  from: number;
  to: number;
  n: number;
  t: number;
  tt: number;
  y: number;
  yt: number;
  yy: number;
}

export function levelGridOf({ values, measured }: WindowSamples, step: number): LevelGrid {
  let low = Infinity;
  let high = -Infinity;
  for (let n = 0; n < values.length; n++) {
    if (!measured[n]) continue;
    if (values[n] < low) low = values[n];
    if (values[n] > high) high = values[n];
  }
  const first = Math.floor(low / step);
  return { first, count: Math.ceil(high / step) - first + 1, step };
}

/** Algorithm 1. The dyadic intervals in heap order: 1 is the window, and 2i and 2i + 1 are the halves of i. */
export function dyadicIntervals(samples: WindowSamples, levels: LevelGrid, cells: number): Interval[] {
  const intervals = new Array<Interval>(2 * cells);
  const visit = (node: number): Moments => {
    const edge = (cell: number): number => Math.floor((cell * samples.values.length) / cells);
    const moments =
      node < cells
        ? joined(visit(2 * node), visit(2 * node + 1))
        : momentsOf(samples, levels, edge(node - cells), edge(node - cells + 1));
    intervals[node] = intervalOf(moments);
    return moments;
  };
  visit(1);
  return intervals;
}

/** Eq. 4, expanded by eq. 6 and 7. */
export function quadraticCost({ constant, pp, p1, qq, q1, pq }: Interval, p: number, q: number): number {
  return constant + p * (pp * p + p1) + q * (qq * q + q1) + pq * p * q;
}

function momentsOf(
  { values, measured }: WindowSamples,
  levels: LevelGrid,
  from: number,
  to: number,
): Moments {
  let n = 0;
  let t = 0;
  let tt = 0;
  let y = 0;
  let yt = 0;
  let yy = 0;
  for (let time = 0; time < to - from; time++) {
    if (!measured[from + time]) continue;
    const level = values[from + time] / levels.step - levels.first;
    n++;
    t += time;
    tt += time * time;
    y += level;
    yt += level * time;
    yy += level * level;
  }
  return { from, to, n, t, tt, y, yt, yy };
}

function joined(left: Moments, right: Moments): Moments {
  const shift = right.from - left.from;
  return {
    from: left.from,
    to: right.to,
    n: left.n + right.n,
    t: left.t + right.t + shift * right.n,
    tt: left.tt + right.tt + shift * (2 * right.t + shift * right.n),
    y: left.y + right.y,
    yt: left.yt + right.yt + shift * right.y,
    yy: left.yy + right.yy,
  };
}

function intervalOf({ from, to, n, t, tt, y, yt, yy }: Moments): Interval {
  const length = to - from;
  // Sums of s and s², where s = t / length is the weight of the line's end value.
  const s = t / length;
  const ss = tt / length ** 2;
  return {
    from,
    to,
    constant: yy,
    pp: n - 2 * s + ss,
    p1: -2 * (y - yt / length),
    qq: ss,
    q1: (-2 * yt) / length,
    pq: 2 * (s - ss),
  };
}
