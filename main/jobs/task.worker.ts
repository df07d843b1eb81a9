import workerpool from 'workerpool';
import type { ReportProgress } from './task';
import { TASKS, type TaskName } from './tasks';

const report: ReportProgress = (done, total) => workerpool.workerEmit([done, total]);

workerpool.worker({
  run: (name: TaskName, input: unknown) =>
    (TASKS[name] as (input: unknown, report: ReportProgress) => unknown)(input, report),
});
