import { greatest, median } from 'd3-array';
import { formatClock, formatNumber } from '#shared/format';
import { meanOver } from '#shared/numeric/series';
import type { Span } from '#shared/signal/recording';
import type { Findings } from '../method';
import type { MorphologyValues } from './parameters';
import {
  baselineStretches,
  flatInDecelerations,
  readableMinutes,
  repetitiveStretches,
  sinusoidalStretches,
  tachysystoleStretches,
  variabilityStretches,
  type Minute,
} from './patterns';
import type { Reading } from './reading';

/** The guideline reads a baseline over this long, and nothing is classed on less. */
const BASELINE_MINUTES = 10;

/** The criterion with its longest stretch, if that lasts more than `minutes`. */
function fired(criterion: string, stretches: Span[], minutes: number): string[] {
  const longest = greatest(stretches, ({ start, end }) => end - start);
  if (!longest || longest.end - longest.start <= 60 * minutes) return [];
  const length = formatNumber((longest.end - longest.start) / 60, longest.end - longest.start < 6000 ? 2 : 4);
  return [`${criterion} for ${length} min, from ${formatClock(longest.start)}`];
}

function bandwidthOf(minutes: Minute[]): number {
  return median(minutes, ({ bandwidth }) => bandwidth) ?? NaN;
}

/** The FIGO 2015 class of the end of the recording, and the criteria that fired, gravest first. */
export function figoOf(reading: Reading, values: MorphologyValues): NonNullable<Findings['figo']> {
  const { startS, measured } = reading.trace;
  const spanS = Math.min(measured.length, Math.round(60 * values.classMinutes));
  const fromS = startS + measured.length - spanS;
  const measuredS = spanS * meanOver(measured, measured.length - spanS, measured.length);
  if (spanS < 60 * BASELINE_MINUTES || measuredS < 30 * BASELINE_MINUTES) {
    return { class: null, criteria: [`A class needs ${BASELINE_MINUTES} min of trace, half of it measured`] };
  }

  const { contractions } = reading;
  const { reducedBpm, increasedBpm } = values;
  const minutes = readableMinutes(reading, fromS);
  const bandwidth = bandwidthOf(minutes);
  const decelerations = reading.decelerations.filter(({ end }) => end > fromS);
  const share = values.repetitiveShare / 100;
  const late = repetitiveStretches(
    decelerations.filter(({ type }) => type === 'late' || type === 'prolonged'),
    contractions,
    share,
  );
  const lateAndFlat = late.filter(
    ({ start, end }) =>
      bandwidthOf(minutes.filter((minute) => minute.end > start && minute.start < end)) < reducedBpm,
  );
  const baselineCriterion = (side: 'above' | 'below', limit: number): string[] => {
    const stretches = baselineStretches(reading, fromS, (bpm) =>
      side === 'above' ? bpm > limit : bpm < limit,
    );
    return fired(`Baseline ${side} ${limit} bpm`, stretches, BASELINE_MINUTES);
  };
  const severeBradycardia = baselineCriterion('below', values.severeBradycardia);

  const pathological = [
    ...severeBradycardia,
    ...fired(
      `Variability under ${reducedBpm} bpm`,
      variabilityStretches(minutes, (bpm) => bpm < reducedBpm),
      values.reducedMinutes,
    ),
    ...fired(
      `Variability under ${reducedBpm} bpm within a deceleration`,
      flatInDecelerations(reading, fromS, reducedBpm),
      values.reducedInDecelerationMinutes,
    ),
    ...fired(
      `Variability over ${increasedBpm} bpm`,
      variabilityStretches(minutes, (bpm) => bpm > increasedBpm),
      values.increasedMinutes,
    ),
    ...fired('Sinusoidal pattern', sinusoidalStretches(reading, fromS), values.sinusoidalMinutes),
    ...fired('Repetitive late or prolonged decelerations', late, values.lateMinutes),
    ...fired(
      'Repetitive late or prolonged decelerations with reduced variability',
      lateAndFlat,
      values.lateReducedMinutes,
    ),
    ...fired('One prolonged deceleration', decelerations, values.singleMinutes),
  ];
  const typical = `Median variability of ${formatNumber(bandwidth, 2)} bpm`;
  const suspicious = [
    ...baselineCriterion('above', values.tachycardia),
    ...(severeBradycardia.length > 0 ? [] : baselineCriterion('below', values.bradycardia)),
    ...(bandwidth < reducedBpm ? [`${typical}, under ${reducedBpm}`] : []),
    ...(bandwidth > increasedBpm ? [`${typical}, over ${increasedBpm}`] : []),
    ...fired(
      'Repetitive decelerations',
      repetitiveStretches(decelerations, contractions, share),
      Math.min(values.repetitiveMinutes, spanS / 120),
    ),
  ];
  const remarks = fired(
    'Tachysystole (no part of the class)',
    tachysystoleStretches(
      contractions.filter(({ peakS }) => peakS > fromS),
      values.tachysystole,
    ),
    0,
  );

  if (pathological.length > 0)
    return { class: 'pathological', criteria: [...pathological, ...suspicious, ...remarks] };
  if (suspicious.length > 0) return { class: 'suspicious', criteria: [...suspicious, ...remarks] };
  if (minutes.length === 0)
    return { class: null, criteria: ['No minute is measured well enough to read variability'] };
  const normal = [
    `Baseline within ${values.bradycardia}–${values.tachycardia} bpm`,
    typical,
    'No repetitive decelerations',
  ];
  return { class: 'normal', criteria: [...normal, ...remarks] };
}
