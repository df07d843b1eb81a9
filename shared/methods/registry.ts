import { UsageError } from '#shared/errors';
import { complexity } from './complexity';
import { distance } from './distance';
import type { Method } from './method';
import { morphology } from './morphology';
import { pleaders } from './pleaders';
import { scattering } from './scattering';

export const METHODS = [complexity, scattering, pleaders, distance, morphology] as unknown as Method[];

export function methodById(id: string): Method {
  const method = METHODS.find((candidate) => candidate.id === id);
  if (method) return method;
  throw new UsageError(
    `There is no method "${id}". Choose from ${METHODS.map((known) => known.id).join(', ')}.`,
  );
}
