/** glmnet's elastic net: λ · (α‖w‖₁ + (1 − α)‖w‖²/2), added to the mean negative log-likelihood. */
export interface Penalty {
  lambda: number;
  /** 0 is ridge; above 0 weak features get a weight of exactly 0. */
  alpha: number;
}

/** Columns with one value a subject. Column 0 is all ones, so `weights[0]` is the intercept, which is not penalised. */
export type Design = readonly Float64Array[];

const MOST_NEWTON_STEPS = 50;
const MOST_SWEEPS = 500;
const TOLERANCE = 1e-4;

let scratch = { logOdds: new Float64Array(0), curvatures: new Float64Array(0) };

/** Good until the next call: a cross-validation would else make and free 20,000 arrays. */
function logOddsOf(design: Design, weights: Float64Array): Float64Array {
  const count = design[0].length;
  if (scratch.logOdds.length !== count)
    scratch = { logOdds: new Float64Array(count), curvatures: new Float64Array(count) };
  const totals = scratch.logOdds.fill(0);
  for (let j = 0; j < design.length; j++) if (weights[j] !== 0) addScaled(totals, design[j], weights[j]);
  return totals;
}

function addScaled(totals: Float64Array, column: Float64Array, factor: number): void {
  for (let i = 0; i < totals.length; i++) totals[i] += column[i] * factor;
}

/** Σ weights · a · b for the first `count` columns b, three at a time: a lone sum waits for each of its terms. */
function writeSums(
  weights: Float64Array,
  a: Float64Array,
  design: Design,
  count: number,
  sums: Float64Array,
): void {
  for (let k = 0; k < count; k += 3) {
    const b = design[k];
    const c = design[Math.min(k + 1, count - 1)];
    const d = design[Math.min(k + 2, count - 1)];
    let withB = 0;
    let withC = 0;
    let withD = 0;
    for (let i = 0; i < a.length; i++) {
      const weighted = weights[i] * a[i];
      withB += weighted * b[i];
      withC += weighted * c[i];
      withD += weighted * d[i];
    }
    sums[k] = withB;
    sums[k + 1] = withC;
    sums[k + 2] = withD;
  }
}

export function logistic(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

/** The summed negative log-likelihood. */
export function logLoss(design: Design, isCase: readonly boolean[], weights: Float64Array): number {
  const logOdds = logOddsOf(design, weights);
  let total = 0;
  for (let i = 0; i < logOdds.length; i++) {
    const margin = isCase[i] ? logOdds[i] : -logOdds[i];
    total += (margin < 0 ? -margin : 0) + Math.log1p(Math.exp(-Math.abs(margin)));
  }
  return total;
}

/** Proximal Newton. Starting from the fit at a neighbouring λ saves most of the steps. */
export function fitLogistic(
  design: Design,
  isCase: readonly boolean[],
  penalty: Penalty,
  start?: Float64Array,
): Float64Array {
  const objective = (weights: Float64Array): number =>
    weights.reduce(
      (total, w, j) =>
        total + (j && penalty.lambda * (penalty.alpha * Math.abs(w) + ((1 - penalty.alpha) * w * w) / 2)),
      logLoss(design, isCase, weights) / isCase.length,
    );
  let weights = start ?? new Float64Array(design.length);
  let value: number | undefined;
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const from = weights;
    weights = minimiseQuadratic(quadraticAt(design, isCase, from), from, penalty);
    const hasMoved = (): boolean => weights.some((w, j) => Math.abs(w - from[j]) > Math.sqrt(TOLERANCE));
    // A full Newton step can overshoot where the groups are nearly separable.
    const before = hasMoved() ? (value ?? objective(from)) : Infinity;
    while (hasMoved() && (value = objective(weights)) > before)
      weights = weights.map((w, j) => (w + from[j]) / 2);
    // Convergence is quadratic, so a step of √TOLERANCE leaves an error near TOLERANCE.
    if (!hasMoved()) break;
  }
  return weights;
}

interface Quadratic {
  gradient: Float64Array;
  /** Row-major and symmetric. */
  hessian: Float64Array;
}

function quadraticAt(design: Design, isCase: readonly boolean[], weights: Float64Array): Quadratic {
  const [size, count] = [weights.length, isCase.length];
  const residuals = logOddsOf(design, weights);
  const { curvatures } = scratch;
  for (let i = 0; i < count; i++) {
    const p = logistic(residuals[i]);
    residuals[i] = (isCase[i] ? p - 1 : p) / count;
    curvatures[i] = Math.max(p * (1 - p), 1e-9) / count;
  }
  // Two spare, for the last three.
  const sums = new Float64Array(size + 2);
  writeSums(residuals, design[0], design, size, sums);
  const gradient = sums.slice(0, size);
  const hessian = new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    writeSums(curvatures, design[j], design, j + 1, sums);
    for (let k = 0; k <= j; k++) hessian[j * size + k] = hessian[k * size + j] = sums[k];
  }
  return { gradient, hessian };
}

/** Coordinate descent with soft thresholding. It keeps `gradient` up to date as the weights move. */
function minimiseQuadratic(
  { gradient, hessian }: Quadratic,
  from: Float64Array,
  penalty: Penalty,
): Float64Array {
  const weights = from.slice();
  const size = weights.length;
  for (let sweep = 0, largest = Infinity; sweep < MOST_SWEEPS && largest > TOLERANCE / 10; sweep++) {
    largest = 0;
    for (let j = 0; j < size; j++) {
      const lambda = j === 0 ? 0 : penalty.lambda;
      const curvature = hessian[j * size + j];
      const pull = curvature * weights[j] - gradient[j];
      const excess = Math.abs(pull) - lambda * penalty.alpha;
      const next = excess > 0 ? (Math.sign(pull) * excess) / (curvature + lambda * (1 - penalty.alpha)) : 0;
      const change = next - weights[j];
      if (change === 0) continue;
      weights[j] = next;
      for (let k = 0; k < size; k++) gradient[k] += change * hessian[j * size + k];
      largest = Math.max(largest, Math.abs(change));
    }
  }
  return weights;
}
