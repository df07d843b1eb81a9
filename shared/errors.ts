/** A failure whose message is written for the user: it names the thing and the cause. */
export class UserError extends Error {
  override name = 'UserError';
}

/** A wrong parameter, flag or rule. The command line exits with 2. */
export class UsageError extends UserError {
  override name = 'UsageError';
}

export class CancelledError extends Error {
  override name = 'CancelledError';

  constructor(message = 'Cancelled.') {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Errors cross threads and sockets as plain data, which loses their class. */
export interface ErrorData {
  name: string;
  message: string;
}

export function errorToData(error: unknown): ErrorData {
  return { name: error instanceof Error ? error.name : 'Error', message: messageOf(error) };
}

export function errorFromData({ name, message }: ErrorData): Error {
  if (name === 'UsageError') return new UsageError(message);
  if (name === 'UserError') return new UserError(message);
  if (name === 'CancelledError') return new CancelledError(message);
  return new Error(message);
}
