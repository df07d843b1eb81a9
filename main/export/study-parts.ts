import { MessageChannel } from 'node:worker_threads';
import { withoutCoefficients } from '#main/cohort/coefficients';
import { mapInTurns } from '#main/jobs/turns';
import { METHODS } from '#shared/catalogue/registry';
import { cohortProvenance, type StudyResults } from '#shared/export/content';
import type { Manifest } from '#shared/export/manifest';
import { wantsAny } from '#shared/export/options';
import type { Chosen, RecordingExport } from './recording-parts';
import { sendNoSections } from './shared-sections';

/** Returns the hashes of the numbers. */
export async function writeStudyParts(
  task: RecordingExport,
  results: StudyResults | null,
): Promise<Manifest['numbers']> {
  const { source, job, output, rows, options } = task;
  const { pool } = source;
  const { parts, page } = options;
  const { port1: toTables, port2: fromFigures } = new MessageChannel();
  const writeTables = async (): Promise<Manifest['numbers']> => {
    const tabled = results && { ...results, evaluation: withoutCoefficients(results.evaluation) };
    const { numbers, ...written } = await pool.run(
      'tableFiles',
      { rows, results: tabled, parts, fromFigures },
      { signal: job.signal, transfer: [fromFigures] },
    );
    await output.add(written);
    return numbers;
  };
  const writePictures = async ({ evaluation }: StudyResults): Promise<void> => {
    const provenance = cohortProvenance(rows, evaluation);
    const { report, ...drawn } = await pool.run(
      'cohortFigures',
      { study: rows.name, evaluation, provenance, options, toTables },
      { signal: job.signal, transfer: [toTables] },
    );
    output.failures.push(...drawn.failures);
    await Promise.all([
      parts.includes('report') &&
        pool.run('reportFiles', { report, page }, job).then((written) => output.add(written)),
      parts.includes('figures') && output.addFigures(drawn, options),
    ]);
  };
  job.progress(0, 0);
  // The figures are first in the queue, so that a lone thread never waits for itself.
  const [, numbers] = await Promise.all([
    results && wantsAny(options, ['figures', 'report'])
      ? writePictures(results).finally(() => sendNoSections(toTables))
      : sendNoSections(toTables),
    writeTables(),
  ]);
  return numbers;
}

/** One method at a time, as the tables are large. */
export async function writeCoefficients(
  { source, job, output, overrides }: RecordingExport,
  included: Chosen[],
): Promise<void> {
  for (const method of METHODS.filter(({ coefficientTable }) => coefficientTable)) {
    const recordings = await mapInTurns(included, ({ id, row }) => ({
      id: row.id,
      simulated: row.simulated,
      transform: source.analyses.packedTransform(id, method, overrides),
    }));
    await output.add(
      await source.pool.run('coefficientFile', { method: method.id, overrides, recordings }, job),
    );
  }
}
