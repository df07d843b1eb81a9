import { existsSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { loadFile } from '#main/study/load';
import { studyInMemory } from '#main/study/open';
import type { Study } from '#main/study/study';
import { wholeAgreement } from '#main/study/team/agreement';
import { makeBlindedCopy, noteIssuedCopy } from '#main/study/team/blinded-copy';
import { listConflicts, resolveConflicts } from '#main/study/team/conflicts';
import { mergeCopy } from '#main/study/team/merge';
import { writeUserFile } from '#main/write-files';
import { CONFLICT_CHOICES, type Conflict, type ConflictChoice } from '#shared/api/team';
import { csvText } from '#shared/csv';
import { UserError } from '#shared/errors';
import { countOf } from '#shared/format';
import { ROW_SCHEMAS } from '#shared/study/tables';
import { describeMerge } from '#shared/team/describe-merge';
import { fail, print, warn } from '../terminal';
import { withStudy } from '../with-study';

function annotatorName(text: string): string {
  const name = ROW_SCHEMAS.annotators.shape.name.safeParse(text.trim()).data;
  if (!name) throw new InvalidArgumentError('A name has 1 to 200 characters.');
  return name;
}

function blind(
  file: string,
  { annotator, to, recording }: { annotator: string; to: string; recording?: string[] },
) {
  // It may be an earlier copy, with hours of labels in it.
  if (existsSync(to)) throw new UserError(`${to} already exists. Choose another name.`);
  return withStudy(file, {}, async ({ study, jobs, author }) => {
    const { bytes, issued } = await jobs.run('Copying', (job) =>
      makeBlindedCopy(study, annotator, recording, job),
    );
    await writeUserFile(to, bytes);
    if (!study.readOnly) noteIssuedCopy(study, author, issued);
    await print(`${to}: ${countOf(issued.recordings, 'recording')} for ${annotator}, without outcomes.\n`);
  });
}

function conflictLine({ recording, subject, before, after, file }: Conflict): string {
  return `Conflict: ${recording ? `${recording}, ` : ''}${subject}: ${before ?? 'deleted'} in the study; ${after ?? 'deleted'} in ${file}\n`;
}

/** Needs no lock, so the study may be open elsewhere. */
async function reading<Result>(file: string, read: (study: Study) => Result): Promise<Result> {
  const { db, replay } = await loadFile(file);
  if (replay.fault) warn(`${file}: part of its journal cannot be used, so its last edits may be missing.`);
  try {
    return read(studyInMemory(path.basename(file), db));
  } finally {
    db.close();
  }
}

function merge(file: string, copies: string[], { keep }: { keep?: ConflictChoice }) {
  return withStudy(file, {}, async ({ study, author }) => {
    for (const copyFile of copies) {
      try {
        const report = await reading(copyFile, (copy) => mergeCopy(study, author, copy));
        await print(`${copyFile}: ${describeMerge(report)}\n`);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        fail(error.message);
      }
    }
    const conflicts = listConflicts(study);
    await print(conflicts.map(conflictLine).join(''));
    if (keep)
      resolveConflicts(
        study,
        author,
        conflicts.map(({ key }) => key),
        keep,
      );
    const open = listConflicts(study).length;
    if (open > 0)
      warn(
        `${countOf(open, 'conflict')} left open, with both versions kept. Settle them in the Team view, or with --keep.`,
      );
  });
}

export function addTeamCommands(program: Command): void {
  program
    .command('blind <study>')
    .description('write a copy for one annotator, without outcomes, results or others’ labels')
    .requiredOption('--annotator <name>', 'whose copy it is', annotatorName)
    .requiredOption('--to <file>', 'the new file')
    .option('--recording <id...>', 'only these recordings')
    .action(blind);
  program
    .command('merge <study> <copy...>')
    .description('bring in what was done in copies of a study, and list conflicts')
    .addOption(new Option('--keep <version>', 'settle every open conflict').choices(CONFLICT_CHOICES))
    .action(merge);
  program
    .command('agreement <study>')
    .description('print, as CSV, how well the annotators agree')
    .action(async (file: string) => print(csvText(await reading(file, wholeAgreement))));
}
