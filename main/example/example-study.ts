import { RecordingImport } from '#main/import/add-recordings';
import type { Workstation } from '#main/workstation/workstation';
import { METHODS } from '#shared/methods/registry';
import { put } from '#shared/study/edits';
import { EXAMPLE_ANNOTATORS, EXAMPLE_SIZE } from './example-labour';

const AUTHOR = 'the simulator';

/** Fills an empty study with simulated labours and analyses them, so that every view has something to show. */
export async function fillExampleStudy({ study, analyses, jobs, pool }: Workstation): Promise<void> {
  const labours = await jobs.run('Simulating labours', ({ signal }) =>
    Promise.all(
      Array.from({ length: EXAMPLE_SIZE }, (_, index) => pool.run('exampleLabour', index, { signal })),
    ),
  );
  new RecordingImport(study, AUTHOR).add(labours.map(({ prepared }) => prepared));
  study.edit(AUTHOR, 'Add the simulated labels', [
    ...EXAMPLE_ANNOTATORS.map((name) =>
      put('annotators', { name, note: 'Made up by the simulator; not a person.' }),
    ),
    ...labours.flatMap(({ labels }) => labels),
    put('parameterSets', {
      name: 'Gaps bridged, as in the papers',
      overrides: { 'scattering.gaps': 'bridge' },
    }),
  ]);
  await jobs.run('Analysing', (job) =>
    analyses.ensure(analyses.inputs.ids(), METHODS, analyses.overrides, job),
  );
}
