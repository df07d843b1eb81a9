// When, in a labour, a subject's scores were taken.
import { lagOf } from '#shared/analysis/result';
import { noRecentWindow } from '#shared/reasons/of-scores';
import type { AnalysedSubject, SubjectResult } from './analysed-subject';

/** A window's span reaches one sample beyond its last point. */
const LAST_SAMPLE_S = 1;

function withResults(
  subject: AnalysedSubject,
  change: (result: SubjectResult) => SubjectResult,
): AnalysedSubject {
  const results: AnalysedSubject['results'] = {};
  for (const id in subject.results) {
    const result = subject.results[id];
    results[id] =
      result && change(result.setAside ? { windows: result.setAside, notes: result.notes } : result);
  }
  return { ...subject, results };
}

/** Birth, or the end of the trace where that is not known. */
export function birthOrEndS({ birthS, recording }: AnalysedSubject): number {
  return birthS ?? recording.durationS;
}

/** Seconds from a method's last usable window to the end of the period, or to birth where that takes in the trace's end. */
export function methodLagS(subject: AnalysedSubject, method: string): number | null {
  const { period, recording, results } = subject;
  const endS = period && period.end !== recording.durationS ? period.end : birthOrEndS(subject);
  return lagOf(results[method]?.windows ?? [], endS);
}

/** Sets aside the windows of each method that stops longer than `minutes` before the end of the period. */
export function withinReach(subject: AnalysedSubject, minutes: number | null): AnalysedSubject {
  const endS = subject.period?.end ?? Infinity;
  return withResults(subject, (result) => {
    const isEarly = minutes !== null && (lagOf(result.windows, endS) ?? 0) > 60 * minutes;
    return isEarly
      ? { ...result, windows: [], setAside: result.windows, empty: noRecentWindow({ minutes }) }
      : result;
  });
}

/** With only the windows that had ended by `untilS`. */
export function asOf(subject: AnalysedSubject, untilS: number): AnalysedSubject {
  const { period } = subject;
  const earlier = withResults(subject, (result) => ({
    ...result,
    windows: result.windows.filter(({ end }) => end <= untilS + LAST_SAMPLE_S),
  }));
  return { ...earlier, period: period && { ...period, end: Math.min(period.end, untilS) } };
}
