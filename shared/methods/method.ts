import type { ParameterGroup, ParameterValues } from '#shared/parameters/spec';
import type { CleanSignal } from '#shared/signal/clean';
import type { Span } from '#shared/signal/recording';
import type { WindowSpan } from '#shared/signal/windows';

export interface FeatureInfo {
  /** The name in JSON and in exported columns, such as `kappa`. */
  key: string;
  /** The name on an axis, such as `κ`. */
  label: string;
  /** Empty for a pure number. */
  unit: string;
  description: string;
}

/** A feature's value, or why it has none. */
export type Estimate = number | { missing: string };

export interface Fit {
  features: Record<string, Estimate>;
  warnings?: string[];
}

export interface TransformWindow extends WindowSpan {
  /** Absent where the window was skipped. The method knows the layout. */
  coefficients?: Float64Array;
}

export interface ComputedEvent extends Span {
  kind: string;
  [measure: string]: string | number | boolean | null;
}

/** What a method says about a whole recording. Plain JSON. */
export interface Findings {
  /** Why there is no window at all. */
  empty?: string;
  /** Caveats that hold for every window. */
  notes?: string[];
  events?: ComputedEvent[];
  /** The computed FIGO class and the criteria that led to it. */
  figo?: { class: 'normal' | 'suspicious' | 'pathological' | null; criteria: string[] };
  /** The baseline, one value in bpm every `stepS` from 0 s; null where it is unknown. */
  baseline?: { stepS: number; bpm: (number | null)[] };
}

export interface Transform extends Findings {
  windows: TransformWindow[];
}

/** Called often during long work; throws to abandon it. */
export type Checkpoint = () => void;

/**
 * A method runs in two steps, stored apart: the costly `transform` reads only parameters of that stage,
 * and the cheap `fit` turns one window's coefficients into features.
 */
export interface Method<Values extends ParameterValues = ParameterValues> extends ParameterGroup<Values> {
  /** Raise it whenever the same input would give another result: stored results are keyed by it. */
  version: number;
  citation: string;
  /** True where the start of the second stage changes the result. */
  usesSecondStage?: boolean;
  features(values: Values): FeatureInfo[];
  transform(signal: CleanSignal, values: Values, checkpoint: Checkpoint): Transform;
  fit(coefficients: Float64Array, values: Values): Fit;
}

export interface ResultWindow extends WindowSpan {
  /** Absent where the window was skipped; null where a value could not be estimated. */
  features?: Record<string, number | null>;
  /** The reason for each null feature. */
  missing?: Record<string, string>;
  warnings?: string[];
}

export interface MethodResult extends Findings {
  windows: ResultWindow[];
}
