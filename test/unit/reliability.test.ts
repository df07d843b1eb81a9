import { describe, expect, it } from 'vitest';
import { LOSS_LIMITS } from '#shared/methods/loss-limits';
import { METHODS } from '#shared/methods/registry';
import { lossWarning } from '#shared/methods/reliability';
import { valuesOf } from '#shared/parameters/spec';

describe.each(METHODS)('the signal-loss warning of $id', (method) => {
  const keys = method.features(valuesOf(method)).map(({ key }) => key);

  it('has a measured limit for every feature', () => {
    expect(Object.keys(LOSS_LIMITS[method.id]).sort(), 'see docs/signal-loss.md').toEqual([...keys].sort());
  });

  it('begins just above the limit', () => {
    for (const key of keys) {
      const measured = 1 - LOSS_LIMITS[method.id][key] / 100;
      expect(lossWarning(method.id, key, measured)).toBeNull();
      expect(lossWarning(method.id, key, measured - 0.001)).toMatch(/^\d+% of the window was lost/);
    }
  });
});

describe('the signal-loss warning', () => {
  it('comes earlier where gaps are bridged', () => {
    expect(lossWarning('scattering', 'z2_2', 0.9)).toBeNull();
    expect(lossWarning('scattering', 'z2_2', 0.9, { 'scattering.gaps': 'bridge' })).not.toBeNull();
  });

  it('treats an untested p like the worst tested one', () => {
    expect(lossWarning('pleaders', 'c2_p2', 0.8)).toBeNull();
    expect(lossWarning('pleaders', 'c2_p3', 0.8)).not.toBeNull();
  });
});
