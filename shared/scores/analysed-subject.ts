import { keptShare, type Coverage } from '#shared/analysis/coverage';
import type { MethodResult, ResultWindow } from '#shared/analysis/result';
import { UNCLASSED } from '#shared/figures/cohort/frame';
import type { Member } from '#shared/groups/assign';
import type { ComputedLabels } from '#shared/labels/computed';
import { memoised } from '#shared/memoised';
import { NOT_ANALYSED } from '#shared/reasons/of-scores';
import type { Reason } from '#shared/reasons/reason';
import type { Span } from '#shared/signal/recording';
import type { Row } from '#shared/study/tables';

export interface SubjectResult extends Pick<MethodResult, 'windows' | 'empty' | 'notes'> {
  /** Its windows, where they end too early to count. */
  setAside?: ResultWindow[];
}

/** A recording with what the cohort's rules read of its results. `group` is null where it is left out. */
export interface AnalysedSubject extends Member {
  /** By method id. A method that failed has no windows, and the failure as `empty`. */ results: Partial<
    Record<string, SubjectResult>
  >;
  computedFigo: ComputedLabels['figo'];
  /** Null where the recording has none. It may end after the trace does. */
  period: Span | null;
  coverage: Coverage | null;
  birthS: number | null;
  /** The number of its matched set. */
  set: number | null;
  /** By method id and window: those that the method asked for, and null for the rest. */
  coefficients: Partial<Record<string, (Float64Array | null)[]>>;
  /** By method id, the centre of the reference window that the user picked. */
  referenceS: Partial<Record<string, number>>;
  /** In order of time. */
  bloodSamples: Row<'bloodSamples'>[];
  protocol: Row<'protocol'>[];
}

export function windowsOf(subject: Pick<AnalysedSubject, 'results'>, method: string): ResultWindow[] {
  return subject.results[method]?.windows ?? [];
}

/** Also those that end too early to count. */
export function allWindowsOf(subject: Pick<AnalysedSubject, 'results'>, method: string): ResultWindow[] {
  return subject.results[method]?.setAside ?? windowsOf(subject, method);
}

/** Why a method gave the subject no usable window, or none with that feature. */
export function whyUnusable(subject: AnalysedSubject, method: string, feature = ''): Reason {
  const result = subject.results[method];
  const last = result?.windows.at(-1);
  const { missing = {} } = last ?? {};
  return result?.empty ?? last?.skipped ?? missing[feature] ?? Object.values(missing)[0] ?? NOT_ANALYSED;
}

export interface NamedGroup<Subject = AnalysedSubject> {
  /** What `groupStyle` takes. */
  key: string;
  label: string;
  subjects: Subject[];
}

export function outcomeGroups(
  subjects: readonly AnalysedSubject[],
): [controls: NamedGroup, cases: NamedGroup] {
  return [
    { key: 'control', label: 'Controls', subjects: subjects.filter(({ group }) => group === 'control') },
    { key: 'case', label: 'Cases', subjects: subjects.filter(({ group }) => group === 'case') },
  ];
}

/** Those that have a subject, from healthy to acidotic. */
export function figoGroups(subjects: readonly AnalysedSubject[]): NamedGroup[] {
  return ['FIGO-TN', 'FIGO-FP', 'FIGO-FN', 'FIGO-TP']
    .map((key) => ({ key, label: key, subjects: subjects.filter(({ figoGroup }) => figoGroup === key) }))
    .filter((group) => group.subjects.length > 0);
}

/** The finest groups that show every subject once: the FIGO groups, then those who have no FIGO class. */
export function plottedGroups(subjects: readonly AnalysedSubject[]): NamedGroup[] {
  const classed = figoGroups(subjects);
  const others = outcomeGroups(subjects.filter(({ figoGroup }) => !figoGroup))
    .filter((group) => group.subjects.length > 0)
    .map((group) =>
      classed.length > 0 ? { ...group, key: group.key + UNCLASSED, label: group.label + UNCLASSED } : group,
    );
  return [...others, ...classed];
}

/** The share of the period that cleaning did not keep. A result of format 1 knows it only as it was at import. */
export const lostShare = memoised(({ period, coverage, recording }: AnalysedSubject): number | null => {
  if (!period) return null;
  const kept = coverage
    ? keptShare(coverage, period.end)
    : period.end >= recording.durationS
      ? recording.measured
      : null;
  return kept === null ? null : 1 - kept;
});
