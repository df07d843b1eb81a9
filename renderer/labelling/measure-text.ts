import { formatNumber } from '#shared/format';
import type { Measures } from '#shared/labels/measures';

export function formatSeconds(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 180 ? `${formatNumber(whole)} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** The measures that a kind has, as [name, value with unit]; the value is null where it could not be had. */
export function measureTexts(kind: string, measures: Measures): [string, string | null][] {
  const whole = (value: number | null, unit: string): string | null =>
    value === null ? null : `${formatNumber(Math.round(value))} ${unit}`;
  const duration: [string, string] = ['duration', formatSeconds(measures.durationS)];
  const area: [string, string | null] = ['area', whole(measures.areaBeats, 'beats')];
  const depth = whole(measures.depthBpm, 'bpm');
  if (kind === 'deceleration') return [duration, ['depth', depth], area, ['lag', whole(measures.lagS, 's')]];
  if (kind === 'acceleration') return [duration, ['height', depth], area];
  if (kind === 'contraction') return [duration, ['amplitude', whole(measures.amplitude, 'a.u.')]];
  return [duration];
}

/** "52 s · depth 31 bpm · area 14 beats · lag 12 s". */
export function measureLine(kind: string, measures: Measures): string {
  return measureTexts(kind, measures)
    .flatMap(([name, value]) => (value === null ? [] : [name === 'duration' ? value : `${name} ${value}`]))
    .join(' · ');
}
