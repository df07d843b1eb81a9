import { fileTasks } from '#main/analysis/file-tasks';
import { analysisTasks } from '#main/analysis/tasks';
import { cohortTasks } from '#main/cohort/tasks';
import { exampleLabour } from '#main/example/example-labour';
import { buffersOfFiles, exportTasks } from '#main/export/tasks';
import { importTasks } from '#main/import/tasks';
import { serveTasks } from '#main/jobs/serve-tasks';
import { studyTasks } from '#main/study/tasks';

const TASKS = {
  ...analysisTasks,
  ...fileTasks,
  exampleLabour,
  ...importTasks,
  ...cohortTasks,
  ...exportTasks,
  ...studyTasks,
};
export type AllTasks = typeof TASKS;

serveTasks(TASKS, buffersOfFiles);
