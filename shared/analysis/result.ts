import type { ComputedLabels } from '#shared/labels/computed';
import { inWords } from '#shared/reasons/in-words';
import { stopsEarly } from '#shared/reasons/of-results';
import type { Reason } from '#shared/reasons/reason';
import type { Span } from '#shared/signal/recording';
import type { Coverage } from './coverage';

// `Why` is a reason as a code, or as words where a result is printed.

interface WindowPlace<Why> extends Span {
  /** Share of the window's samples that were measured, 0…1. */
  measured: number;
  /** Why the window has no features. */
  skipped?: Why;
}

/** What a method says about a whole recording. Plain JSON. */
export interface Findings<Why = Reason> extends ComputedLabels<Why> {
  /** Why there is no window at all. */
  empty?: Why;
  /** Caveats that hold for every window. */
  notes?: Why[];
  /** Absent in a result that a study of format 1 stored, which is of the whole trace. */
  coverage?: Coverage;
}

export interface TransformWindow<Why = Reason> extends WindowPlace<Why> {
  /** Absent where the window was skipped. The method knows the layout. */
  coefficients?: Float64Array;
}

export interface Transform<Why = Reason> extends Findings<Why> {
  windows: TransformWindow<Why>[];
}

export interface ResultWindow<Why = Reason> extends WindowPlace<Why> {
  /** Absent where the window was skipped; null where a value could not be estimated. */
  features?: Record<string, number | null>;
  /** The reason for each null feature. */
  missing?: Record<string, Why>;
  warnings?: Why[];
}

export interface MethodResult<Why = Reason> extends Findings<Why> {
  windows: ResultWindow<Why>[];
}

/** A result or a transform with each of its reasons converted, always in the same order. */
export function mapReasons<From, To>(
  result: MethodResult<From>,
  convert: (reason: From) => To,
): MethodResult<To> {
  const each = (reasons: From[]): To[] => reasons.map((reason) => convert(reason));
  const windows = result.windows.map((window) => {
    const { skipped, missing, warnings } = window;
    return {
      ...window,
      ...(skipped && { skipped: convert(skipped) }),
      ...(missing && {
        missing: Object.fromEntries(Object.entries(missing).map(([key, why]) => [key, convert(why)])),
      }),
      ...(warnings && { warnings: each(warnings) }),
    };
  });
  const { empty, notes, figo } = result;
  return {
    ...result,
    windows,
    ...(empty && { empty: convert(empty) }),
    ...(notes && { notes: each(notes) }),
    ...(figo && {
      figo: {
        ...figo,
        criteria: each(figo.criteria),
        // A result that a study of format 1 stored has none.
        ...(figo.panelReasons && { panelReasons: each(figo.panelReasons) }),
      },
    }),
  } as MethodResult<To>;
}

export function wordedResult(result: MethodResult): MethodResult<string> {
  return mapReasons(result, (reason) => inWords(reason));
}

/** The end of the last window that has a value; null where none has. */
export function lastUsableS(windows: readonly ResultWindow<unknown>[]): number | null {
  for (let i = windows.length - 1; i >= 0; i--) {
    const { features, end } = windows[i];
    for (const key in features) if (features[key] !== null) return end;
  }
  return null;
}

/** How long before `endS` a result stops. A window reaches a sample beyond its last point, hence the floor of 0. */
export function lagOf(windows: readonly ResultWindow<unknown>[], endS: number): number | null {
  const lastS = lastUsableS(windows);
  return lastS === null ? null : Math.max(0, endS - lastS);
}

/** A result that stops longer than this before the end may have missed what decided the outcome. */
export const NOTABLE_LAG_S = 600;

/** The result's own caveats, and that it stops early where it does. */
export function notesOf({ windows, notes = [] }: MethodResult, durationS: number): Reason[] {
  const earlyS = lagOf(windows, durationS) ?? 0;
  return earlyS > NOTABLE_LAG_S ? [...notes, stopsEarly({ earlyS })] : notes;
}

/** A result as the command line and the library give it. */
export interface ReportedResult extends Omit<MethodResult<string>, 'coverage'> {
  /** Only where less than the whole trace was analysed. */
  period?: Span;
  stopsBeforeEndS: number | null;
}

export function reportedResult({ coverage, ...result }: MethodResult, durationS: number): ReportedResult {
  const notes = notesOf(result, durationS);
  const isCut = coverage && (coverage.start > 0 || coverage.end < durationS);
  return {
    ...wordedResult({ ...result, ...(notes.length > 0 && { notes }) }),
    ...(isCut && { period: { start: coverage.start, end: coverage.end } }),
    stopsBeforeEndS: lagOf(result.windows, durationS),
  };
}

export interface AnalysisFailure {
  recording: string;
  method: string;
  message: string;
}
