import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { median } from 'd3-array';
import { listSources } from '#main/formats/listing';
import { readSource } from '#main/formats/read';
import { analyse } from '#shared/analysis/analyse';
import { METHODS } from '#shared/catalogue/registry';
import { complexityWindows, samplesAt } from '#shared/methods/complexity/estimator';
import { meanErrors } from '#shared/methods/complexity/fast/search';
import { complexity } from '#shared/methods/complexity/index';
import { computedScales } from '#shared/methods/distance/estimator';
import { scaleCurves } from '#shared/methods/distance/fast/curves';
import { distance } from '#shared/methods/distance/index';
import { morphology } from '#shared/methods/morphology/index';
import { pleaders } from '#shared/methods/pleaders/index';
import { leaderCoefficients } from '#shared/methods/pleaders/transform';
import { scatter } from '#shared/methods/scattering/fast/transform';
import { valuesOf } from '#shared/parameters/spec';
import { resample } from '#shared/signal/resample';
import { simulateLabour } from '#shared/signal/simulate';
import { cleanSignalOf } from '#test/support/fixtures';

/** Kymatio's scattering of 32,768 samples took as long as this many of the baseline's FFTs. */
const KYMATIO_IN_FFTS = 115;

function medianMs(work, runs = 31, warmUps = 10) {
  const times = Array.from({ length: warmUps + runs }, () => {
    const startedAt = performance.now();
    work();
    return performance.now() - startedAt;
  });
  return median(times.slice(warmUps));
}

function baselineOf(reference) {
  if (!reference) return undefined;
  const python = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');
  const run = spawnSync(python, ['-B', path.join(reference, 'timings.py')], { encoding: 'utf8' });
  if (run.status !== 0)
    throw new Error(`The baseline needs Python with SciPy and Numba: ${run.stderr ?? run.error}`);
  const entries = Object.entries(JSON.parse(run.stdout));
  const ms = (word) => entries.find(([name]) => name.includes(word))[1];
  return {
    complexity: ms('complexity'),
    distance: ms('distance'),
    pleaders: ms('pleaders'),
    scattering: KYMATIO_IN_FFTS * ms('FFT'),
  };
}

/** The baseline's own work, on the same samples. */
function sameWork(signal) {
  const complexityValues = valuesOf(complexity);
  const { grid, windows } = complexityWindows(signal, complexityValues);
  const tenHz = resample(signal, 10, 'cubic');
  const [distanceValues, pleadersValues] = [valuesOf(distance), valuesOf(pleaders)];
  const [eightHz, measured] = [grid.values.slice(-32768), grid.measured.slice(-32768)];
  const readAll = (read) => Array.from({ length: 15 }, (_, k) => read(2048 * (k + 1)));
  return [
    [
      'complexity',
      '8 windows',
      15,
      () =>
        windows.slice(-8).map(({ offset }) => meanErrors(samplesAt(grid, offset, 4096), complexityValues)),
    ],
    [
      'distance',
      'one window, 23 scales',
      10,
      () =>
        scaleCurves(signal.bpm.subarray(0, 4800), computedScales(distanceValues), {
          ...distanceValues,
          resolutions: new Float64Array(4800).fill(0.25),
        }),
    ],
    ['scattering', '32,768 samples, gaps bridged', 3, () => readAll(scatter(eightHz, 12))],
    ['scattering', '32,768 samples, gaps weighted', 3, () => readAll(scatter(eightHz, 12, measured))],
    [
      'pleaders',
      '12,000 samples, 7 values of p',
      2,
      () =>
        pleaders.fit(
          leaderCoefficients(tenHz.values.slice(-12000), tenHz.measured.slice(-12000), pleadersValues),
          pleadersValues,
        ),
    ],
  ];
}

/** One thread: each method against the baseline, and its growth with the length of a recording. */
export default async function methods({ data, reference, check, note }) {
  const recording = data
    ? (await readSource([...listSources([path.join(data, 'ctu-uhb/1001.hea')])][0])).recordings[0].recording
    : simulateLabour({ seed: 1 }).recording;
  const baseline = baselineOf(reference);
  for (const [method, work, leastRatio, run] of sameWork(cleanSignalOf(recording))) {
    const ms = medianMs(run);
    if (!baseline) note(`${method}, ${work}: ${ms.toFixed(2)} ms (simulated)`);
    else {
      const ratio = baseline[method] / ms;
      const detail = `${ms.toFixed(2)} ms against ${baseline[method].toFixed(1)} ms, ${ratio.toFixed(1)}×`;
      check(`${method}, ${work}, at least ${leastRatio}×`, ratio >= leastRatio, detail);
    }
  }

  const [short, long] = [90, 2880].map((minutes) => simulateLabour({ seed: 1, minutes }).recording);
  const morphologyMs = medianMs(() => analyse(morphology, cleanSignalOf(short)));
  check('morphology, 90 min, under 50 ms', morphologyMs < 50, `${morphologyMs.toFixed(1)} ms`);

  const everything = (of) => () => METHODS.forEach((method) => analyse(method, cleanSignalOf(of)));
  // In turns, as a shared machine's speed drifts by more than the margin.
  const shortMs = () => medianMs(everything(short), 9, 2);
  const turns = Array.from({ length: 5 }, () => {
    const [before, ms, after] = [shortMs(), medianMs(everything(long), 1, 0), shortMs()];
    return { ms, ratio: (2 * ms) / (before + after) };
  });
  const [longMs, ratio] = ['ms', 'ratio'].map((key) => median(turns, (turn) => turn[key]));
  // 32 times the length holds 38 times the overlapping windows.
  check(
    '48 h takes at most 40 times as long as 90 min',
    ratio <= 40,
    `${(longMs / 1000).toFixed(2)} s, ${ratio.toFixed(1)}×`,
  );
}
