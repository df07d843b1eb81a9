import { extent, nice, sum } from 'd3-array';
import type { EChartsOption, LineSeriesOption } from 'echarts';
import { formatNumber } from '#shared/format';
import type { Figure } from '../figure';
import type { FigureTheme } from '../theme';

export type Heading = Pick<Figure, 'id' | 'title' | 'caption' | 'aspect'>;

export type XY = readonly [number, number];

/** A subject, or one of its windows. */
export interface Located {
  recording: string;
  timeS?: number;
}

export const NO_SUBJECT = 'No subject has a value here.';

export function pickOf({ recording, timeS }: Located): Located {
  return { recording, timeS };
}

/** Round limits that hold all of `values`. */
export function limitsOf(values: readonly number[]): { min: number; max: number } {
  const [low = 0, high = 1] = extent(values.filter(Number.isFinite));
  const margin = (high - low || Math.abs(high) || 1) / 50;
  const [min, max] = nice(low === 0 ? 0 : low - margin, high + margin, 5);
  return { min, max };
}

/** A legend, and room above the plot for as many rows as it takes in a narrow column. */
export function legendOf(names: string[], aspect = 4 / 3): Pick<EChartsOption, 'legend' | 'grid'> {
  if (names.length === 0) return {};
  const rows = Math.ceil(sum(names, (name) => 38 + 5 * name.length) / (aspect >= 2 ? 620 : 300));
  return { legend: { data: names, itemGap: 7 }, grid: { top: 12 + 18 * rows } };
}

export const POINT_TOOLTIP: EChartsOption['tooltip'] = {
  trigger: 'item',
  formatter(item) {
    const { name, seriesName, value } = Array.isArray(item) ? item[0] : item;
    const numbers = (value as number[]).map((coordinate) => formatNumber(coordinate)).join(', ');
    return name || `${seriesName}: ${numbers}`;
  },
};

/** Separate strokes in one silent series. */
export function strokes(
  lines: readonly (readonly XY[])[],
  lineStyle: LineSeriesOption['lineStyle'],
  name?: string,
): LineSeriesOption {
  return {
    type: 'line',
    name,
    silent: true,
    symbol: 'none',
    z: 4,
    color: lineStyle?.color as string,
    lineStyle: { width: 1.25, ...lineStyle },
    data: lines.flatMap((line) => [...line.map((point) => [...point]), [null, null]]),
  };
}

const DASHES = ['solid', [6, 3], [2, 2], [8, 3, 2, 3]];

/** Series that are not groups differ by dash as well as colour, so that they read in grey. */
export function seriesStyle(index: number, theme: FigureTheme): { color: string; type: 'solid' | number[] } {
  const colours = [...theme.series, theme.text];
  return {
    color: colours[index % colours.length],
    type: DASHES[index % DASHES.length] as 'solid' | number[],
  };
}
