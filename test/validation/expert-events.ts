import { join } from 'node:path';
import { greatest, range } from 'd3-array';
import { listSources } from '#main/formats/listing';
import { readSource } from '#main/formats/read';
import { countEvents, pairEvents, pooledF } from '#shared/labels/event-agreement';
import { baselineOf } from '#shared/methods/morphology/baseline';
import { CUES, excursionsOf } from '#shared/methods/morphology/excursions';
import { morphology } from '#shared/methods/morphology/index';
import { scoreOf } from '#shared/methods/morphology/score';
import { GRID_HZ, traceOf } from '#shared/methods/morphology/trace';
import { valuesOf } from '#shared/parameters/spec';
import { resample } from '#shared/signal/resample';
import { fitLogistic } from '#shared/statistics/logistic';
import { cleanSignalOf } from '#test/support/fixtures';
import { rowsOf } from './label-files';

const FOLDS = 11;
const SMOOTHINGS_S = [70, 100, 140];
const LEAST_SCORES = [0.3, 0.4, 0.5, 0.6];

/** The FHRMA recordings that have an expert consensus. Stretches that it calls unreliable stay in. */
export async function labelledRecordings(folder) {
  const rows = rowsOf(join(folder, 'expert-events.csv'));
  const labelled = [];
  for (const id of new Set(rows.map(([name]) => name))) {
    const [source] = listSources([join(folder, `${id}.fhr`)]);
    const [{ recording }] = (await readSource(source)).recordings;
    const events = rows
      .filter(([name]) => name === id)
      .map(([, kind, start, end]) => ({ kind, start: Number(start), end: Number(end) }));
    labelled.push({ signal: cleanSignalOf(recording), events });
  }
  return labelled;
}

/** For each recording, the experts' events of a kind and every excursion that could be one. */
export function examplesOf(labelled, kind, changes = {}) {
  const values = { ...valuesOf(morphology), ...changes };
  return labelled.map(({ signal, events }) => {
    const trace = traceOf(resample(signal, GRID_HZ), values.longestGap);
    const experts = events.filter((event) => event.kind === kind);
    const excursions = excursionsOf(kind, trace, baselineOf(trace, values), values).map(
      ({ from, to, cues, isCertainFall }) => ({
        start: trace.startS + from,
        end: trace.startS + to,
        cues,
        isCertainFall,
        marked: false,
      }),
    );
    for (const [index] of pairEvents(excursions, experts)) excursions[index].marked = true;
    return { experts, excursions };
  });
}

export function fitWeights(examples) {
  const all = examples.flatMap(({ excursions }) => excursions);
  const design = CUES.map((cue) => Float64Array.from(all, ({ cues }) => cues[cue]));
  const weights = fitLogistic(
    design,
    all.map(({ marked }) => marked),
    { lambda: 2 / all.length, alpha: 0 },
  );
  return Object.fromEntries(CUES.map((cue, j) => [cue, weights[j]]));
}

export function countsOf(examples, weights, leastScore) {
  return examples.map(({ excursions, experts }) =>
    countEvents(
      excursions.filter(({ cues, isCertainFall }) => isCertainFall || scoreOf(cues, weights) >= leastScore),
      experts,
    ),
  );
}

/** Each recording's counts when the weights, the least score and the smoothing come from other recordings. */
export function heldOutCounts(labelled, kind) {
  const variants = SMOOTHINGS_S.map((smoothingS) => examplesOf(labelled, kind, { smoothingS }));
  return range(FOLDS).flatMap((fold) => {
    const choices = variants.flatMap((examples) => {
      const training = examples.filter((_, i) => i % FOLDS !== fold);
      const heldOut = examples.filter((_, i) => i % FOLDS === fold);
      const weights = fitWeights(training);
      return LEAST_SCORES.map((least) => ({
        heldOut,
        weights,
        least,
        f: pooledF(countsOf(training, weights, least)),
      }));
    });
    const { heldOut, weights, least } = greatest(choices, ({ f }) => f);
    return countsOf(heldOut, weights, least);
  });
}
