import type { FileOutcome, fileTasks, RecordingOutcome } from '#main/analysis/file-tasks';
import { listRecordings } from '#main/formats/pairing';
import type { Source } from '#main/formats/source';
import { describeProblem, readOptionsOf } from '#main/import/read-flags';
import { Jobs } from '#main/jobs/jobs';
import { LEAN_THREADS } from '#main/jobs/engine';
import { TaskPool } from '#main/jobs/pool';
import { csvRows, type Cell } from '#shared/csv';
import { messageOf } from '#shared/errors';
import { fail, print, showProgress, warn } from './terminal';

export interface FileFlags {
  set: Record<string, string>;
  jobs?: number;
  format: 'csv' | 'json';
}

/** What a command without a study does to each file, and how it is printed. */
interface Printout<Outcome, Entry> {
  compute(pool: TaskPool<typeof fileTasks>, source: Source): Promise<FileOutcome<Outcome>>;
  /** The entries of the JSON array. */
  entriesOf(recording: RecordingOutcome<Outcome>, fileName: string): Entry[];
  columns: string[];
  rowsOf(entry: Entry): Cell[][];
}

/** Prints as it goes, in the order of the files. One that cannot be read fails the command, but not the others. */
export async function printFiles<Outcome, Entry>(
  paths: string[],
  flags: FileFlags,
  { compute, entriesOf, columns, rowsOf }: Printout<Outcome, Entry>,
): Promise<void> {
  const { jobs, format } = flags;
  const sources = listRecordings(paths, readOptionsOf(flags));
  // Nothing outlives its file, yet over thousands of them V8 would double each thread's room for new objects.
  const pool = new TaskPool<typeof fileTasks>(jobs, { resourceLimits: LEAN_THREADS });
  const outcomeOf = (source: Source): Promise<FileOutcome<Outcome>> =>
    compute(pool, source).catch((error: unknown) => ({
      name: source.file.name,
      problem: { cause: messageOf(error), passedOver: false },
      recordings: [],
    }));
  const textOf = (entry: Entry, index: number): string =>
    format === 'csv' ? csvRows(rowsOf(entry)) : `${index > 0 ? ',' : ''}\n${JSON.stringify(entry)}`;

  let [done, printed] = [0, 0];
  await print(format === 'csv' ? csvRows([columns]) : '[');
  try {
    await new Jobs(process.stdout.isTTY ? () => {} : showProgress).run('Computing', async (job) => {
      for await (const { name, problem, recordings } of pool.map(sources, outcomeOf)) {
        if (problem) (problem.passedOver ? warn : fail)(describeProblem(name, problem));
        for (const recording of recordings) {
          for (const warning of recording.warnings) warn(`${name}: ${warning}`);
          for (const entry of entriesOf(recording, name)) await print(textOf(entry, printed++));
        }
        job.progress(++done, sources.length);
      }
    });
  } finally {
    await pool.close();
  }
  if (format === 'json') await print('\n]\n');
  if (printed === 0 && !process.exitCode) fail(`There is no recording in ${paths.join(', ')}.`);
}
