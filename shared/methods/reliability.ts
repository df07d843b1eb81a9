import { formatPercent } from '#shared/format';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import { LOSS_LIMITS } from './loss-limits';
import { scatteringParameters } from './scattering/parameters';

/** The experiment lays no more loss than this, in % of a window, so beyond it nothing is known to be reliable. */
export const MOST_TESTED_LOSS = 50;

/** The row of `LOSS_LIMITS` that holds for a method with these parameters. */
export function lossVariant(methodId: string, overrides: Overrides): string {
  const isBridged = methodId === 'scattering' && valuesOf(scatteringParameters, overrides).gaps === 'bridge';
  return isBridged ? 'scattering, bridged' : methodId;
}

/** A feature that the defaults lack, such as `c2_p3`, gets the lowest limit of its family, `c2_…`. */
function limitOf(variant: string, feature: string): number {
  const limits = Object.entries(LOSS_LIMITS[variant] ?? {});
  const own = limits.filter(([key]) => key === feature);
  const family = limits.filter(([key]) => key.split('_')[0] === feature.split('_')[0]);
  return Math.min(MOST_TESTED_LOSS, ...(own.length > 0 ? own : family).map(([, limit]) => limit));
}

/**
 * Why the feature is unreliable in a window with this measured share (0…1); null where it is not.
 * The reason is the same for all features of a window. docs/signal-loss.md has the experiment.
 */
export function lossWarning(
  methodId: string,
  feature: string,
  measured: number,
  overrides: Overrides = {},
): string | null {
  if (measured >= 1 - limitOf(lossVariant(methodId, overrides), feature) / 100) return null;
  return `${formatPercent(1 - measured)} of the window was lost, enough to shift or scatter the value`;
}
