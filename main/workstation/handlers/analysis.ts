import { studyContext } from '#main/analysis/study-context';
import type { analysisCalls } from '#shared/api/analysis';
import { UserError } from '#shared/errors';
import { methodById, METHODS } from '#shared/methods/registry';
import type { Handlers } from '../handler';

export const analysisHandlers: Handlers<typeof analysisCalls> = {
  'analysis.run': ({ recordings }, { analyses, jobs }) =>
    jobs.run('Analysing', (job) =>
      analyses.ensure(recordings ?? analyses.inputs.ids(), METHODS, analyses.overrides, job),
    ),

  'analysis.status': ({ recordings }, { analyses }) => analyses.status(recordings ?? analyses.inputs.ids()),

  'analysis.result': async ({ recording, method: id }, { analyses }) => {
    const [method, overrides] = [methodById(id), analyses.overrides];
    // An edit may change the recording's exclusions while it is being analysed; then go again.
    for (;;) {
      const result = analyses.result(recording, method, overrides);
      if (result) return result;
      const [failure] = (await analyses.ensure([recording], [method], overrides)).failures;
      if (failure) throw new UserError(`${recording}, ${id}: ${failure.message}`);
    }
  },

  'analysis.exclusions': ({ recording }, { analyses }) => analyses.inputs.get(recording).exclusions,
  'analysis.context': ({ recording }, workstation) => studyContext(workstation, recording),
  'analysis.prune': (_, { analyses }) => analyses.prune(),
};
