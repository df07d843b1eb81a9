export const cohortCalls = {};
