import type { Command } from 'commander';
import { Jobs } from '#main/jobs/jobs';
import { listBackups } from '#main/study/backups';
import { checkStudy } from '#main/study/check';
import { readBackup, restoreBackup } from '#main/study/restore';
import { messageOf, UserError } from '#shared/errors';
import { describeCheck } from '#shared/study/describe-check';
import { formatOption } from '../options';
import { fail, print, showProgress, warn } from '../terminal';

async function check(file: string, { format }: { format: string }): Promise<void> {
  const report = await new Jobs(showProgress)
    .run('Checking', (job) => checkStudy(file, job))
    .catch((error: unknown) => {
      if (listBackups(file).length === 0) throw error;
      throw new UserError(`${messageOf(error)} There is a backup: see \`partum restore --help\`.`);
    });
  for (const note of report.notes) warn(note);
  for (const problem of report.problems) fail(problem);
  await print(format === 'json' ? `${JSON.stringify(report)}\n` : `${file}: ${describeCheck(report)}\n`);
}

async function restore(file: string, { list, backup }: { list?: boolean; backup?: string }): Promise<void> {
  const backups = listBackups(file);
  if (backups.length === 0) throw new UserError(`${file} has no backup on this computer.`);
  if (list) return print(backups.map(({ id, bytes }) => `${id}\t${bytes} bytes\n`).join(''));
  const id = backup ?? backups[0].id;
  const replaced = await restoreBackup(file, await readBackup(file, id));
  await print(
    `Restored ${file} from ${id}.${replaced ? ` The replaced file is kept as ${replaced}.` : ''}\n`,
  );
}

export function addRecoveryCommands(program: Command): void {
  program
    .command('check <study>')
    .description('verify every page, signal and result of a study, changing nothing')
    .addOption(formatOption('text', 'json'))
    .action(check);
  program
    .command('restore <study>')
    .description('put a backup in the place of a study, keeping the replaced file')
    .option('--list', 'only list the backups, newest first')
    .option('--backup <name>', 'which one (default: the newest)')
    .action(restore);
}
