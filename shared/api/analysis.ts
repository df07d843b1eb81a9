import { z } from 'zod';
import type { StudyContext } from '#shared/methods/inspection';
import type { MethodResult } from '#shared/methods/method';
import type { Span } from '#shared/signal/recording';
import { call } from './call';

export interface AnalysisFailure {
  recording: string;
  method: string;
  message: string;
}

/** Counts pairs of a recording and a method. */
export interface AnalysisReport {
  computed: number;
  reused: number;
  failures: AnalysisFailure[];
  /** Those just computed that gave no window, with the reason. */
  empty: AnalysisFailure[];
}

export interface AnalysisStatus {
  recording: string;
  /** The methods that have a stored result for the study's parameters. */
  done: string[];
  failures: AnalysisFailure[];
}

const recording = z.string();

export const analysisCalls = {
  /** With the study's parameters; every recording where none is named. */
  'analysis.run': call(z.object({ recordings: z.array(recording).optional() })).returns<AnalysisReport>(),
  'analysis.status': call(z.object({ recordings: z.array(recording).optional() })).returns<
    AnalysisStatus[]
  >(),
  /** With the study's parameters; computed and stored if it is lacking. */
  'analysis.result': call(z.object({ recording, method: z.string() })).returns<MethodResult>(),
  /** Every annotator's excluded stretches, merged. */
  'analysis.exclusions': call(z.object({ recording })).returns<Span[]>(),
  'analysis.context': call(z.object({ recording })).returns<StudyContext>(),
  /** Drops the results that neither the study's parameters nor a named set would use. */
  'analysis.prune': call(z.null()).returns(),
};
