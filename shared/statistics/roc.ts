import { greatest } from 'd3-array';
import { mccOf, type Confusion, type Scores } from './confusion';
import { sortedCopy } from './ranks';

export interface RocPoint extends Confusion {
  /** Scores above it are flagged. It lies midway between two neighbouring scores. */
  threshold: number;
  tpr: number;
  fpr: number;
}

/** Every distinct operating point, from flagging nobody to flagging all. Neither group may be empty. */
export function rocCurve(scores: Scores): RocPoint[] {
  const [cases, controls] = [sortedCopy(scores.cases), sortedCopy(scores.controls)];
  let fn = cases.length;
  let tn = controls.length;
  const highestLeft = (): number =>
    Math.max(fn > 0 ? cases[fn - 1] : -Infinity, tn > 0 ? controls[tn - 1] : -Infinity);
  const pointAt = (threshold: number): RocPoint => {
    const tp = cases.length - fn;
    const fp = controls.length - tn;
    return { threshold, tp, fn, fp, tn, tpr: tp / cases.length, fpr: fp / controls.length };
  };

  const points = [pointAt(highestLeft())];
  while (fn + tn > 0) {
    const score = highestLeft();
    while (fn > 0 && cases[fn - 1] === score) fn--;
    while (tn > 0 && controls[tn - 1] === score) tn--;
    const next = fn + tn > 0 ? highestLeft() : score - 1e-6 * (1 + Math.abs(score));
    const midway = (score + next) / 2;
    // Between neighbouring floats the midpoint can round up to the higher one.
    points.push(pointAt(midway < score ? midway : next));
  }
  return points;
}

/** The most sensitive point with at most that false-positive rate. Nothing is interpolated. */
export function pointAtFpr(curve: readonly RocPoint[], fpr: number): RocPoint {
  return greatest(curve, (point) => (point.fpr <= fpr + 1e-12 ? point.tpr : -1)) ?? curve[0];
}

export type Criterion = 'full-sensitivity' | 'mcc' | 'youden';

const MERIT: Record<Criterion, (point: RocPoint) => number> = {
  'full-sensitivity': ({ fn, fpr }) => (fn === 0 ? -fpr : -Infinity),
  mcc: (point) => mccOf(point) ?? 0,
  youden: ({ tpr, fpr }) => tpr - fpr,
};

/** Of equally good points, the one that flags fewest. */
export function bestPoint(curve: readonly RocPoint[], criterion: Criterion): RocPoint {
  return greatest(curve, MERIT[criterion]) ?? curve[0];
}
