import type { recoveryCalls } from '#shared/api/recovery';
import type { Handlers } from '../handler';

export const recoveryHandlers: Handlers<typeof recoveryCalls> = {};
