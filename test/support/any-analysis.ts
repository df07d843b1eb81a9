import fc from 'fast-check';
import { expect } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { featureParameters } from '#shared/analysis/norm';
import { figureSvg } from '#shared/figures/svg';
import { LIGHT } from '#shared/figures/theme';
import { valuesOf } from '#shared/parameters/spec';
import { durationOf } from '#shared/signal/recording';
import { cleanSignalOf, sampledRecording } from './fixtures';

/** Overrides that `method` accepts: for each parameter its default, or one of the listed values. */
export const acceptedOverrides = (method, choices) =>
  fc
    .record(
      Object.fromEntries(
        Object.entries(choices).map(([key, list]) => [`${method.id}.${key}`, fc.constantFrom(...list)]),
      ),
      { requiredKeys: [] },
    )
    .filter((overrides) => method.check(valuesOf(method, overrides)).length === 0);

const wavy = (n) => 140 + 30 * Math.sin(n / 200) + 3 * Math.sin(n * n);
const signalOf = (length, bpm) => cleanSignalOf(sampledRecording(Array.from({ length }, (_, n) => bpm(n))));

/** Up to 25 min of signals that tend to break an analysis. */
export const AWKWARD_SIGNALS = {
  empty: signalOf(0, wavy),
  lost: signalOf(6000, () => 0),
  short: signalOf(40, wavy),
  constant: signalOf(6000, () => 140),
  'mostly lost': signalOf(6000, (n) => (n % 400 < 100 ? wavy(n) : 0)),
  'with gaps': signalOf(6000, (n) => (n % 700 < 500 ? wavy(n) : 0)),
};

/** What a method's figures are drawn from. */
export function viewOf(method, inspector, signal, { overrides = {}, context = {}, cursorS = 0 } = {}) {
  return {
    analysis: {
      ...analyse(method, signal, overrides),
      overrides,
      durationS: durationOf(signal.recording),
      secondStageS: null,
      context: { bloodSamples: [], phases: [], ...context },
    },
    window: inspector.window(signal, overrides, cursorS),
    overview: inspector.overview?.(signal, overrides, () => {}) ?? null,
    cursorS,
  };
}

/** The figure as SVG at the smallest size that it must fit, after checking it and its table for NaN. */
export function drawnSvg(figure) {
  const svg = figureSvg(figure, LIGHT, 300, 200);
  const { columns, rows } = figure.data();
  expect(`${svg} ${figure.caption} ${figure.empty ?? ''} ${rows}`).not.toMatch(
    /NaN|Infinity|undefined|(?<!fill:)\[object/,
  );
  expect(rows.every((row) => row.length === columns.length)).toBe(true);
  return svg;
}

/** A norm that was fitted under the defaults. */
export const normOf = (method, value) => ({
  name: method.norm.name,
  value,
  parameters: featureParameters(method, {}),
  frozen: false,
});
