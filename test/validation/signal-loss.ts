import { join } from 'node:path';
import { deviation, mean, pairs, rollups } from 'd3-array';
import { LOSS_LIMITS } from '#shared/methods/loss-limits';
import { METHODS } from '#shared/methods/registry';
import { lossVariant, MOST_TESTED_LOSS } from '#shared/methods/reliability';
import { scattering } from '#shared/methods/scattering/index';
import { layGaps, readStretches, summarise } from './loss-experiment';

/** Bands of a window's loss, in %. */
export const BANDS = pairs([1, 5, 15, 25, 35, MOST_TESTED_LOSS]);
/** A feature is unreliable where either error is larger, in standard deviations between clean windows. */
const TOLERATED = { bias: 0.25, rms: 0.5 };
const TARGETS = { z1: 0.015, z2_2: 0.04 };

export const FULL_SIZE = { perStretch: 5 };
const QUICK_SIZE = { stretches: 50, perStretch: 2 };
/**
 * How far the errors may stray across the criterion before a stored limit counts as wrong. The full size repeats the
 * sample that gave the limits. The quick size is a small sample, so it also gets room for its sampling error.
 */
const SLACK = { full: { factor: 1.1, standardErrors: 0 }, quick: { factor: 1.5, standardErrors: 3 } };

const variantOf = (method, overrides) => ({ name: lossVariant(method.id, overrides), method, overrides });
const SCATTERING = [variantOf(scattering, {}), variantOf(scattering, { 'scattering.gaps': 'bridge' })];
/** Every method at its defaults. The p-leaders' window slides, which gives more windows of the same kind. */
export const VARIANTS = METHODS.flatMap((method) =>
  method === scattering ? SCATTERING : [variantOf(method, { 'pleaders.sliding': true })],
);

const inBand = ({ errors }, [from, to]) => errors.filter(({ loss }) => 100 * loss > from && 100 * loss <= to);
export const errorsWithin = (feature, band) => summarise(inBand(feature, band));

/** The windows of one stretch are alike, so the stretches are the independent units. */
function standardErrorOf(errors, valueOf) {
  const means = rollups(
    errors,
    (some) => mean(some, valueOf),
    ({ stretch }) => stretch,
  );
  return deviation(means, ([, value]) => value) / Math.sqrt(means.length);
}

/** Above 1 where the feature is unreliable in that band, with its errors moved by `shift` standard errors. */
function severity(feature, band, shift = 0) {
  const errors = inBand(feature, band);
  const { bias, rms } = summarise(errors);
  const movedBias = Math.abs(bias) + shift * standardErrorOf(errors, ({ error }) => error);
  const movedSquare = rms ** 2 + shift * standardErrorOf(errors, ({ error }) => error ** 2);
  return (
    Math.max(movedBias / TOLERATED.bias, Math.sqrt(Math.max(0, movedSquare)) / TOLERATED.rms) / feature.spread
  );
}

/** The lower edge of the first band in which the feature is unreliable. */
export const limitOf = (feature) =>
  BANDS.find((band) => severity(feature, band) > 1)?.[0] ?? MOST_TESTED_LOSS;

/** The exponents' errors under patterns of 15–35% loss, weighted and bridged. */
export function exponentErrors({ clean, patterns }, perStretch) {
  const chosen = patterns.filter(({ loss }) => loss >= 0.15 && loss <= 0.35);
  return layGaps({ clean, patterns: chosen }, SCATTERING, { perStretch, seed: 2 }).map(
    ({ name, feature, errors }) => {
      const standardError = standardErrorOf(errors, ({ error }) => error);
      return { name, feature, patterns: chosen.length, standardError, ...summarise(errors) };
    },
  );
}

function limitProblem(feature, { factor, standardErrors }) {
  const limit = LOSS_LIMITS[feature.name]?.[feature.feature];
  if (limit === undefined) return `${feature.feature} has no limit`;
  const tooHigh = BANDS.find((band) => band[0] < limit && severity(feature, band, -standardErrors) > factor);
  if (tooHigh) return `${feature.feature} is unreliable from ${tooHigh[0]}%, not ${limit}%`;
  const stillReliable = BANDS.some(
    (band) => band[0] === limit && severity(feature, band, standardErrors) < 1 / factor,
  );
  return stillReliable ? `${feature.feature} is still reliable beyond ${limit}%` : undefined;
}

function checkExponents(check, source, errors) {
  for (const { name, feature, bias, standardError, windows } of errors.filter(
    (entry) => entry.feature in TARGETS,
  )) {
    const detail = `${bias.toFixed(4)} ± ${standardError.toFixed(4)} over ${windows} windows`;
    const isWithin = Math.abs(bias) <= TARGETS[feature];
    if (name === 'scattering')
      check(`${source}, ${feature}: mean error within ${TARGETS[feature]} at 15–35% loss`, isWithin, detail);
    else check(`${source}, ${feature}: the same gaps, bridged, exceed that`, !isWithin, detail);
  }
}

export default async function signalLoss({ data, quick, check, note }) {
  const stretches = await readStretches(join(data, 'ctu-uhb'));
  note(`${stretches.clean.length} clean stretches, ${stretches.patterns.length} gap patterns`);

  const perStretch = quick ? 1 : FULL_SIZE.perStretch;
  checkExponents(check, 'CTU-UHB', exponentErrors(stretches, perStretch));
  // Traces from another hospital and other monitors, which played no part in choosing the weights.
  const { clean } = await readStretches(join(data, 'fhrma'));
  checkExponents(check, 'FHRMA', exponentErrors({ ...stretches, clean }, perStretch));

  const features = layGaps(stretches, VARIANTS, quick ? QUICK_SIZE : FULL_SIZE);
  for (const { name } of VARIANTS) {
    const own = features.filter((feature) => feature.name === name);
    const problems = own.flatMap((feature) => limitProblem(feature, quick ? SLACK.quick : SLACK.full) ?? []);
    const detail =
      problems.length > 0 ? `${problems.join('; ')}. See docs/signal-loss.md.` : `${own.length} features`;
    check(`${name}: the warnings begin where the errors do`, own.length > 0 && problems.length === 0, detail);
  }
}
