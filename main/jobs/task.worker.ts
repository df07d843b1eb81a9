import { getPriority, setPriority } from 'node:os';
import workerpool from 'workerpool';
import type { ReportProgress } from './task';
import { TASKS, type TaskName } from './tasks';

// With every core busy, edits and the window must still go first. Only Linux has a priority for each thread.
if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 8));

const report: ReportProgress = (done, total) => workerpool.workerEmit([done, total]);

workerpool.worker({
  run: (name: TaskName, input: unknown) =>
    (TASKS[name] as (input: unknown, report: ReportProgress) => unknown)(input, report),
});
