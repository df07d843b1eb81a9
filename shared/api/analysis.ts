import * as z from 'zod';
import type { StudyContexts } from '#shared/analysis/inspection';
import type { AnalysisFailure } from '#shared/analysis/result';
import type { ComputedLabels } from '#shared/labels/computed';
import type { Overruled } from '#shared/signal/clean';
import { call } from './call';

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
  /** Of the whole trace, with the study's parameters; computed and stored if it is lacking. */
  'analysis.labels': call(z.object({ recording })).returns<ComputedLabels>(),
  /** Every annotator's excluded and restored stretches, merged. */
  'analysis.overruled': call(z.object({ recording })).returns<Overruled>(),
  'analysis.context': call(z.object({ recording })).returns<StudyContexts>(),
  /** Drops the results that neither the study's parameters nor a named set would use. */
  'analysis.prune': call(z.null()).returns(),
};
