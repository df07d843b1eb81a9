import { UsageError } from '#shared/errors';
import type { Method } from './method';

export const METHODS: Method[] = [];

export function methodById(id: string): Method {
  const method = METHODS.find((candidate) => candidate.id === id);
  if (method) return method;
  throw new UsageError(
    `There is no method "${id}". Choose from ${METHODS.map((known) => known.id).join(', ')}.`,
  );
}
