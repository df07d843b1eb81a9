import type { cohortCalls } from '#shared/api/cohort';
import type { Handlers } from '../handler';

export const cohortHandlers: Handlers<typeof cohortCalls> = {};
