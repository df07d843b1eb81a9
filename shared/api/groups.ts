import * as z from 'zod';
import type { ComputedLabels } from '#shared/labels/computed';
import { call } from './call';

export const groupsCalls = {
  /** For each recording whose morphology is stored, with the study's parameters. */
  'groups.computedFigo': call(z.object({ computeMissing: z.boolean() })).returns<
    [recording: string, ComputedLabels['figo']][]
  >(),
};
