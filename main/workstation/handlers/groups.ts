import type { groupsCalls } from '#shared/api/groups';
import { methodById } from '#shared/methods/registry';
import type { Handlers } from '../handler';

export const groupsHandlers: Handlers<typeof groupsCalls> = {
  'groups.computedFigo': async ({ computeMissing }, { analyses, jobs }) => {
    const morphology = methodById('morphology');
    if (computeMissing) {
      await jobs.run('Computing FIGO classes', (job) =>
        analyses.ensure(analyses.inputs.ids(), [morphology], analyses.overrides, job),
      );
    }
    return analyses.inputs.ids().flatMap((id) => {
      const result = analyses.result(id, morphology, analyses.overrides);
      return result ? [[id, result.figo]] : [];
    });
  },
};
