import { changedInputs, changedProduct, compareNumbers, type Manifest } from '#shared/export/manifest';
import type { Output } from './output';

/** Whether an export has the numbers of the manifest that it repeats; null where that cannot be told. Says what differs. */
export function checkAgainst(
  then: Manifest,
  now: Manifest,
  output: Output,
  isAskedAlike: boolean,
): boolean | null {
  const changes = changedInputs(then, now);
  for (const change of [...changedProduct(then, now), ...changes]) output.warnings.add(change);
  if (then.tablesVersion !== now.tablesVersion && changes.length === 0 && isAskedAlike) {
    output.warnings.add(
      'The inputs and settings are the manifest’s. Its numbers cannot be checked, as the tables have gained columns since.',
    );
    return null;
  }
  if (then.cohort?.groups === null)
    output.warnings.add('The manifest withholds its groups, so the study’s own were used.');
  const compared = compareNumbers(then, now);
  const differing = compared.filter(([, same]) => !same).map(([table]) => table);
  if (differing.length > 0)
    output.failures.push(`The numbers differ from the manifest’s in: ${differing.join(', ')}.`);
  return compared.length > 0 ? differing.length === 0 : null;
}
