import { existsSync } from 'node:fs';
import { Workstation } from '#main/workstation/workstation';
import { showProgress, warn } from './terminal';

/** Runs a command on a study and closes it, also after Ctrl+C. Progress and warnings go to stderr. */
export async function withStudy<Result>(
  file: string,
  { create = false, jobs }: { create?: boolean; jobs?: number },
  work: (workstation: Workstation) => Promise<Result>,
): Promise<Result> {
  const workstation = new Workstation({
    threads: jobs,
    scriptAuthor: 'command line',
    onEvent: (event) => {
      if (event.type === 'job') showProgress(event.job);
      if (event.type === 'warning') warn(event.message);
    },
  });
  const interrupt = (): void => void workstation.jobs.cancelAll();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    await (create && !existsSync(file) ? workstation.createStudy(file) : workstation.openStudy(file));
    return await work(workstation);
  } finally {
    await workstation.close();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
