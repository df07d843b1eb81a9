import type { teamCalls } from '#shared/api/team';
import type { Handlers } from '../handler';

export const teamHandlers: Handlers<typeof teamCalls> = {};
