import { getPriority, setPriority } from 'node:os';
import workerpool from 'workerpool';
import type { ReportProgress, Tasks } from './pool';

/** Each message wakes the thread that asked, and a cross-validation has thousands of steps. */
const REPORT_EVERY_MS = 50;

function reporter(): ReportProgress {
  let reportedAt = -Infinity;
  return (done, total) => {
    if (done < total && performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    workerpool.workerEmit([done, total]);
  };
}

/** Makes this thread one of a pool's. The buffers that `movable` finds in a result are handed over, and not copied. */
export function serveTasks(tasks: Tasks, movable: (result: unknown) => ArrayBuffer[] = () => []): void {
  // With every core busy, edits and the window must still go first. Only Linux has a priority for each thread.
  if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 8));
  workerpool.worker({
    async run(name: string, input: never) {
      const result = await tasks[name](input, reporter());
      return new workerpool.Transfer(result as object, movable(result));
    },
  });
}
