/** The mean of the values within `half` places. The window shrinks at the ends. */
export function movingMean(values: Float64Array, half: number): Float64Array {
  const n = values.length;
  const means = new Float64Array(n);
  let sum = 0;
  for (let i = 0; i < Math.min(half, n); i++) sum += values[i];
  for (let i = 0; i < n; i++) {
    if (i + half < n) sum += values[i + half];
    if (i > half) sum -= values[i - half - 1];
    means[i] = sum / (Math.min(n - 1, i + half) - Math.max(0, i - half) + 1);
  }
  return means;
}

/** The mean of the places `from` to before `to` that exist; NaN where none does. */
export function meanOver(values: ArrayLike<number>, from: number, to: number): number {
  const first = Math.max(0, from);
  const end = Math.min(values.length, to);
  let sum = 0;
  for (let i = first; i < end; i++) sum += values[i];
  return end > first ? sum / (end - first) : NaN;
}

/** Means of consecutive blocks; the last may be shorter. */
export function blockMeans(values: ArrayLike<number>, size: number): Float64Array {
  const means = new Float64Array(Math.ceil(values.length / size));
  for (let k = 0; k < means.length; k++) means[k] = meanOver(values, k * size, (k + 1) * size);
  return means;
}

/** The largest (`sign` 1) or smallest (−1) value within `half` places, in linear time. */
export function movingExtreme(values: Float64Array, half: number, sign: 1 | -1): Float64Array {
  const extremes = new Float64Array(values.length);
  const queue = new Int32Array(values.length);
  for (let i = -half, head = 0, tail = 0; i < values.length; i++) {
    if (i + half < values.length) {
      while (tail > head && sign * values[queue[tail - 1]] <= sign * values[i + half]) tail--;
      queue[tail++] = i + half;
    }
    if (i < 0) continue;
    if (queue[head] < i - half) head++;
    extremes[i] = values[queue[head]];
  }
  return extremes;
}

/** Whittaker's smoother: the z that minimises Σ w·(y − z)² + stiffness·Σ (Δz)². */
export function whittaker(values: Float64Array, weights: Float64Array, stiffness: number): Float64Array {
  const n = values.length;
  const carried = new Float64Array(n);
  const smooth = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    // The floor keeps the system solvable where every weight is 0.
    const weight = weights[i] + 1e-7;
    const pivot = weight + (i > 0 ? stiffness * (1 - carried[i - 1]) : 0) + (i < n - 1 ? stiffness : 0);
    carried[i] = stiffness / pivot;
    smooth[i] = (weight * values[i] + (i > 0 ? stiffness * smooth[i - 1] : 0)) / pivot;
  }
  for (let i = n - 2; i >= 0; i--) smooth[i] += carried[i] * smooth[i + 1];
  return smooth;
}

/** The places `from` to before `to`. */
export interface Run {
  from: number;
  to: number;
}

/** The longest runs of places below `length` for which `holds` is true. */
export function runsOf(length: number, holds: (index: number) => boolean): Run[] {
  const runs: Run[] = [];
  for (let i = 0; i < length; i++) {
    const from = i;
    while (i < length && holds(i)) i++;
    if (i > from) runs.push({ from, to: i });
  }
  return runs;
}

export function peakOf(values: Float64Array, { from, to }: Run): number {
  let peak = from;
  for (let i = from + 1; i < to; i++) if (values[i] > values[peak]) peak = i;
  return peak;
}
