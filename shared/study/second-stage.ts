import type { ClinicalValue } from './tables';

/** The stored start of the second stage as analyses use it: only a time after the start of the trace counts. */
export function secondStageOf(value: ClinicalValue | undefined): number | null {
  return typeof value === 'number' && value > 0 ? value : null;
}
