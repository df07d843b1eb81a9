import type { Octave } from './wavelet';

/** For each octave, 1 where the three cells of a leader are measured to at least `least` (0…1). */
export function measuredLeaders(measured: Uint8Array, octaves: number, least: number): Uint8Array[] {
  const flags: Uint8Array[] = [];
  const counts = new Int32Array(measured);
  for (let j = 1; j <= octaves; j++) {
    const cells = measured.length >> j;
    for (let k = 0; k < cells; k++) counts[k] = counts[2 * k] + counts[2 * k + 1];
    const enough = new Uint8Array(cells);
    const needed = least * 3 * 2 ** j;
    for (let k = 1; k < cells - 1; k++)
      enough[k] = counts[k - 1] + counts[k] + counts[k + 1] >= needed ? 1 : 0;
    flags.push(enough);
  }
  return flags;
}

/** Writes |d|^p, or |d| for p = ∞, and returns their sum. Math.pow would be most of the method's time. */
function raise({ values, from, to }: Octave, p: number, powers: Float64Array): number {
  if (p === 0.25) for (let k = from; k < to; k++) powers[k] = Math.sqrt(Math.sqrt(values[k]));
  else if (p === 0.5) for (let k = from; k < to; k++) powers[k] = Math.sqrt(values[k]);
  else if (p === 1 || p === Infinity) powers.set(values);
  else if (Number.isInteger(p)) for (let k = from; k < to; k++) powers[k] = integerPower(values[k], p);
  else for (let k = from; k < to; k++) powers[k] = values[k] ** p;
  let sum = 0;
  for (let k = from; k < to; k++) sum += powers[k];
  return sum;
}

function integerPower(base: number, exponent: number): number {
  let result = 1;
  for (let bits = exponent, square = base; bits > 0; bits >>= 1, square *= square)
    if (bits & 1) result *= square;
  return result;
}

/**
 * Visits j = 1, 2, … with ln L(j, k) of eq. 2, NaN where a leader is left out, and with mean |d(j, ·)|^p.
 * `logs` is overwritten by the next visit.
 */
export function visitLeaders(
  details: Octave[],
  usable: Uint8Array[],
  p: number,
  visit: (j: number, logs: Octave, meanPower: number) => void,
): void {
  const size = details[0].values.length;
  const powers = new Float64Array(size);
  // The sum (or supremum) over a cell and all finer cells inside it. Each octave overwrites the one before.
  const cone = new Float64Array(size);
  details.forEach((octave, index) => {
    const { from, to } = octave;
    const meanPower = raise(octave, p, powers) / (to - from);
    const keep = usable[index];
    const logs = powers;
    if (p === Infinity) {
      for (let k = from; k < to; k++)
        cone[k] = index === 0 ? powers[k] : Math.max(powers[k], cone[2 * k], cone[2 * k + 1]);
      for (let k = from + 1; k < to - 1; k++) {
        const leader = Math.max(cone[k - 1], cone[k], cone[k + 1]);
        logs[k] = keep[k] && leader > 0 ? Math.log(leader) : NaN;
      }
    } else {
      for (let k = from; k < to; k++)
        cone[k] = index === 0 ? powers[k] : powers[k] + (cone[2 * k] + cone[2 * k + 1]) / 2;
      for (let k = from + 1; k < to - 1; k++) {
        const sum = cone[k - 1] + cone[k] + cone[k + 1];
        logs[k] = keep[k] && sum > 0 ? Math.log(sum) / p : NaN;
      }
    }
    visit(index + 1, { values: logs, from: from + 1, to: to - 1 }, meanPower);
  });
}

/** Count, mean and variance (divided by n) of the values that are not NaN. */
export function cumulantsOf({ values, from, to }: Octave): { count: number; mean: number; variance: number } {
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (let k = from; k < to; k++) {
    if (Number.isNaN(values[k])) continue;
    count++;
    sum += values[k];
    squares += values[k] * values[k];
  }
  const mean = sum / count;
  return { count, mean, variance: Math.max(0, squares / count - mean * mean) };
}
