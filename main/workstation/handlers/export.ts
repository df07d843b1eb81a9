import type { exportCalls } from '#shared/api/export';
import type { Handlers } from '../handler';

export const exportHandlers: Handlers<typeof exportCalls> = {};
