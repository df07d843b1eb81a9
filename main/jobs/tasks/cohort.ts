export const cohortTasks = {};
