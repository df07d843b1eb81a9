import { listBackups } from '#main/study/backups';
import { checkStudy } from '#main/study/check';
import { readBackup, restoreBackup } from '#main/study/restore';
import type { recoveryCalls } from '#shared/api/recovery';
import { UserError } from '#shared/errors';
import type { Handlers } from '../handler';
import type { Workstation } from '../workstation';

function pathOf(of: 'open' | 'failed', workstation: Workstation): string {
  if (of === 'open') return workstation.study.path;
  if (!workstation.failure) throw new UserError('No study has failed to open.');
  return workstation.failure.path;
}

export const recoveryHandlers: Handlers<typeof recoveryCalls> = {
  'recovery.backups': ({ of }, workstation) => listBackups(pathOf(of, workstation)),

  'recovery.restore': async ({ of, id }, workstation) => {
    const file = pathOf(of, workstation);
    // Read first: closing keeps a new backup, which may push this one out.
    const bytes = await readBackup(file, id);
    await workstation.closeStudy();
    const replaced = await restoreBackup(file, bytes).catch(async (error: unknown) => {
      if (of === 'open') await workstation.openStudy(file);
      throw error;
    });
    await workstation.openStudy(file);
    return replaced;
  },

  'recovery.check': (_, { study, jobs }) =>
    jobs.run('Checking the study', (job) => checkStudy(study.path, job)),
};
