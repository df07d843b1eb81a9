import { exampleLabour } from '#main/example/example-labour';
import { analysisTasks } from './analysis';
import { cohortTasks } from './cohort';
import { exportTasks } from './export';
import { featureTasks } from './features';
import { importTasks } from './import';

/** What the pool's threads can do. Each is `(input, report: ReportProgress) => result`, on plain data. */
export const TASKS = {
  ...analysisTasks,
  ...featureTasks,
  exampleLabour,
  ...importTasks,
  ...cohortTasks,
  ...exportTasks,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
