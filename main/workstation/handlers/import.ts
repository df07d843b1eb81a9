import type { importCalls } from '#shared/api/import';
import type { Handlers } from '../handler';

export const importHandlers: Handlers<typeof importCalls> = {};
