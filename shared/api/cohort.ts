import * as z from 'zod';
import type { Evaluation } from '#shared/scores/evaluation';
import { call } from './call';

export const cohortCalls = {
  /**
   * Computes the results that are lacking, and leaves out the cross-validation and the models. The `Evaluation`
   * comes as JSON, which reaches the window several times faster than its thousands of small objects would.
   */
  'cohort.open': call(z.null()).returns<string>(),
  'cohort.evaluate': call(z.null()).returns<Evaluation>(),
};
