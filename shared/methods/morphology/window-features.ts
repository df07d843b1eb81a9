import { median } from 'd3-array';
import { blockMeans, meanOver } from '#shared/numeric/series';
import type { Span } from '#shared/signal/recording';
import { unbridged, type Grid } from '#shared/signal/resample';
import { layWindows, type WindowLayout } from '#shared/signal/windows';
import type { FeatureKey } from './features';
import type { MorphologyValues } from './parameters';
import type { Reading } from './reading';
import { sampleEntropy } from './fast/sample-entropy';
import { bandPower, spectrumOf } from './fast/spectrum';
import { GRID_HZ } from './trace';
import {
  capacityOf,
  changesOf,
  longTermVariability,
  rangeOf,
  shortTermVariability,
} from './fast/variability';

/** Less power is the rounding error of a constant trace. Ours. */
const LEAST_POWER_BPM2 = 1e-12;

export function morphologyWindows(grid: Grid, values: MorphologyValues, minMeasured: number): WindowLayout {
  const size = values.windowMinutes * 60 * GRID_HZ;
  return { grid, size, windows: layWindows(grid, size, values.stepMinutes * 60 * GRID_HZ, minMeasured) };
}

/** A window's samples: `bridged`, and in `bpm` with NaN where they were not measured. */
export function samplesAt(
  grid: Grid,
  offset: number,
  size: number,
): { bpm: Float64Array; bridged: Float64Array; measured: Uint8Array } {
  const bridged = grid.values.subarray(offset, offset + size);
  const measured = grid.measured.subarray(offset, offset + size);
  return { bpm: unbridged({ values: bridged, measured }), bridged, measured };
}

/** The minute from place `from` of the trace, with NaN in events and where it was not measured. */
export function quietMinuteAt({ trace, inEvent }: Reading, from: number): Float64Array {
  const minute = trace.bpm.slice(from, from + 60);
  for (let i = 0; i < minute.length; i++)
    if (inEvent[from + i] || trace.measured[from + i] < 1) minute[i] = NaN;
  return minute;
}

/** What the events of one kind add up to within the places `from` to `to` of the trace. */
function totalsOf(events: Span[], sign: 1 | -1, { trace, baseline }: Reading, from: number, to: number) {
  const totals = { area: 0, seconds: 0, amplitude: 0, longest: 0 };
  for (const { start, end } of events) {
    const first = Math.max(from, Math.round(start - trace.startS));
    const last = Math.min(to, Math.round(end - trace.startS));
    for (let i = first; i < last; i++) {
      if (trace.inLongGap[i]) continue;
      const distance = sign * (trace.bpm[i] - baseline[i]);
      totals.area += Math.max(0, distance) / 60;
      totals.seconds++;
      if (trace.measured[i] > 0) totals.amplitude = Math.max(totals.amplitude, distance);
    }
    totals.longest = Math.max(totals.longest, last - first);
  }
  return totals;
}

/** The mean and the extremes of the baseline, long gaps left out; NaN where nothing else is left. */
function baselineWithin({ trace, baseline }: Reading, from: number, to: number) {
  let sum = 0;
  let count = 0;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let i = from; i < Math.min(to, baseline.length); i++) {
    if (trace.inLongGap[i]) continue;
    sum += baseline[i];
    count++;
    lowest = Math.min(lowest, baseline[i]);
    highest = Math.max(highest, baseline[i]);
  }
  return count > 0 ? { level: sum / count, lowest, highest } : { level: NaN, lowest: NaN, highest: NaN };
}

/** NaN where a feature cannot be estimated. */
export function windowFeatures(
  reading: Reading,
  offset: number,
  size: number,
  values: MorphologyValues,
): Record<FeatureKey, number> {
  const { grid, trace } = reading;
  const [from, to] = [Math.round(offset / GRID_HZ), Math.round((offset + size) / GRID_HZ)];
  const startS = grid.startS + offset / GRID_HZ;
  const peaksInside = ({ peakS }: { peakS: number }): boolean =>
    peakS >= startS && peakS < startS + size / GRID_HZ;
  const decelerations = reading.decelerations.filter(peaksInside);
  const up = totalsOf(reading.accelerations, 1, reading, from, to);
  const down = totalsOf(reading.decelerations, -1, reading, from, to);
  const readableS = (to - from) * (1 - meanOver(trace.inLongGap, from, to));

  const { level, lowest, highest } = baselineWithin(reading, from, to);

  const { bpm, bridged, measured } = samplesAt(grid, offset, size);
  const outsideDecelerations = bpm.slice();
  for (const flanks of reading.decelerationFlanks) {
    const [first, end] = [flanks.from, flanks.to].map((place) => Math.max(0, GRID_HZ * place - offset));
    outsideDecelerations.fill(NaN, first, end);
  }
  const minutes = Array.from({ length: values.windowMinutes }, (_, k) => from + 60 * k);
  const changes = changesOf(bpm, values.prsaS);
  const spectrum = spectrumOf(bridged, measured);
  const lf = bandPower(spectrum, values.lfFrom, values.hfFrom);
  const hf = bandPower(spectrum, values.hfFrom, values.hfTo);

  return {
    baseline: level,
    baseline_min: lowest,
    baseline_max: highest,
    baseline_range: highest - lowest,
    acc_count: reading.accelerations.filter(peaksInside).length,
    acc_area: up.area,
    acc_time: (100 * up.seconds) / readableS,
    dec_count: decelerations.length,
    dec_late_count: decelerations.filter(({ type }) => type === 'late' || type === 'prolonged').length,
    dec_area: down.area,
    dec_time: (100 * down.seconds) / readableS,
    dec_depth: down.amplitude,
    dec_duration: down.longest,
    dec_lag: median(decelerations, ({ lagS }) => lagS) ?? NaN,
    // None in a whole window of labour is a tocograph that has slipped, far more often than a resting uterus.
    contraction_count: reading.contractions.filter(peaksInside).length || NaN,
    stv: shortTermVariability(outsideDecelerations, values.epochS),
    ltv: longTermVariability(outsideDecelerations, values.epochS),
    bandwidth: median(minutes, (minute) => rangeOf(quietMinuteAt(reading, minute))) ?? NaN,
    prsa_dc: capacityOf(changes, -1),
    prsa_ac: capacityOf(changes, 1),
    lf,
    hf,
    lf_hf: hf > LEAST_POWER_BPM2 ? lf / hf : NaN,
    sampen: sampleEntropy(blockMeans(bpm, GRID_HZ), values.entropyLength, values.entropyTolerance),
  };
}
