import { existsSync } from 'node:fs';
import { Workstation, type WorkstationOptions } from '#main/workstation/workstation';
import { showProgress, warn } from './terminal';

/** On Windows the last two are a console that is closed, and Ctrl+Break. */
export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];

interface StudyUse extends Pick<WorkstationOptions, 'resourceLimits'> {
  create?: boolean;
  computes?: boolean;
  jobs?: number;
}

/** Runs a command on a study and closes it, also after Ctrl+C. Progress and warnings go to stderr. */
export async function withStudy<Result>(
  file: string,
  { create = false, computes = false, jobs, resourceLimits }: StudyUse,
  work: (workstation: Workstation) => Promise<Result>,
): Promise<Result> {
  const workstation = new Workstation({
    threads: jobs,
    resourceLimits,
    scriptAuthor: 'command line',
    onEvent: (event) => {
      if (event.type === 'job') showProgress(event.job);
      if (event.type === 'warning' || event.type === 'redrawn') warn(event.message);
      if (event.type === 'pause')
        warn(event.reason ?? 'The study can be written again, and the work goes on.');
    },
  });
  const interrupt = (): void => void workstation.jobs.cancelAll();
  for (const signal of ENDING_SIGNALS) process.once(signal, interrupt);
  try {
    if (computes) workstation.pool.warmUp();
    await (create && !existsSync(file) ? workstation.createStudy(file) : workstation.openStudy(file));
    return await work(workstation);
  } finally {
    await workstation.close();
    for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
  }
}
