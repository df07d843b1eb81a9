import type { Overrides } from '#shared/parameters/spec';
import type { CleanSignal } from '#shared/signal/clean';
import type { Span } from '#shared/signal/recording';
import type { Checkpoint, MethodResult, Transform } from './method';

/** What a recording's figures take from the rest of the study. Each part is absent where it has none. */
export interface StudyContext {
  /** The Gaussian of (z1, z2_2) over the reference group, and the Mahalanobis level that bounds the domain. */
  healthyDomain?: { mean: [number, number]; covariance: [[number, number], [number, number]]; level: number };
  /** Standard deviation of each `distance` feature, over the study's windows or as frozen. */
  distanceScale?: { sd: Record<string, number>; frozen: boolean; recordings: number };
  /** Centre of the reference window that the user picked for `distance`. */
  referenceS?: number;
  bloodSamples: { timeS: number; ph: number | null }[];
  phases: (Span & { name: string })[];
}

/** One method on one whole recording: the input of every figure that spans it. */
export interface RecordingAnalysis {
  overrides: Overrides;
  durationS: number;
  secondStageS: number | null;
  transform: Transform;
  result: MethodResult;
  context: StudyContext;
}

/** What a method's decision rule says, given the windows so far. */
export interface Verdict {
  state: 'unknown' | 'safe' | 'warning';
  /** One short sentence with the numbers. */
  text: string;
}

/** The detail behind a method's numbers. It runs in a worker, so whatever it returns is plain data. */
export interface Inspector<WindowDetail = unknown, Overview = unknown> {
  /** Everything about the window nearest to `timeS`, computing no other; null where there is no window. */
  window(signal: CleanSignal, overrides: Overrides, timeS: number): WindowDetail | null;
  /** Detail over the whole recording that the stored transform does not hold, such as time–scale maps. */
  overview?(signal: CleanSignal, overrides: Overrides, checkpoint: Checkpoint): Overview;
  verdict(result: MethodResult, overrides: Overrides, context: StudyContext): Verdict;
}
