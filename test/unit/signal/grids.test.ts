import { sum } from 'd3-array';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { METHODS } from '#shared/catalogue/registry';
import { resample, sharedGrid } from '#shared/signal/resample';
import { layWindows } from '#shared/signal/windows';
import { cleanSignalOf, syntheticRecording } from '#test/support/fixtures';

it('counts the measured samples of windows that overlap, touch or lie apart', () => {
  const flags = fc.array(fc.integer({ min: 0, max: 1 }), { minLength: 10, maxLength: 60 });
  const length = fc.integer({ min: 1, max: 10 });
  fc.assert(
    fc.property(flags, length, length, (measured, size, hop) => {
      const grid = {
        rateHz: 1,
        startS: 0,
        values: new Float64Array(measured),
        measured: new Uint8Array(measured),
      };
      for (const window of layWindows(grid, size, hop, 0))
        expect(window.measured).toBe(sum(measured.slice(window.offset, window.offset + size)) / size);
    }),
    { seed: 2 },
  );
});

it('leaves the grids that methods share as they were', () => {
  const signal = cleanSignalOf(syntheticRecording('labour-4hz'));
  for (const method of METHODS) analyse(method, signal);
  expect(sharedGrid(signal, 4).measured).toContain(0);
  for (const rateHz of [4, 8]) expect(sharedGrid(signal, rateHz)).toEqual(resample(signal, rateHz));
});
