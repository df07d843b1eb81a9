import type { LineSeriesOption } from 'echarts';
import type { Line } from '#shared/numeric/line';
import type { Handle } from '../figure';
import type { FigureTheme } from '../theme';
import { finiteOrNull } from '../window-trace';

const SYMBOLS = [
  'circle',
  'triangle',
  'rect',
  'diamond',
  'path://M0,0H2L1,2Z',
  'path://M1,0H2V1H3V2H2V3H1V2H0V1H1Z',
  'path://M0,1L1,0L2,1L3,0L4,1L3,2L4,3L3,4L2,3L1,4L0,3L1,2Z',
  'path://M0,0L2,1L0,2Z',
];

/** The `index`-th of several curves differs from the others by shape as well as colour. */
export function curveStyle(
  theme: FigureTheme,
  index: number,
): { color: string; symbol: string; symbolSize: number } {
  return {
    color: theme.series[index % theme.series.length],
    symbol: SYMBOLS[index % SYMBOLS.length],
    symbolSize: 7,
  };
}

export interface ScalingCurve {
  name: string;
  points: { x: number; y: number; label?: string }[];
  /** The first and last x of the fit. */
  range: [number, number];
  line?: Line;
}

/** The points of a log-scale diagram, faint outside the fitting range, and the fitted line inside it. */
export function scalingSeries(
  theme: FigureTheme,
  { name, points, range, line }: ScalingCurve,
  index = 0,
): LineSeriesOption[] {
  const style = curveStyle(theme, index);
  const measured: LineSeriesOption = {
    type: 'line',
    name,
    ...style,
    lineStyle: { width: 1, type: 'dotted', opacity: 0.7 },
    labelLayout: { hideOverlap: true },
    data: points.map(({ x, y, label }) => ({
      value: [x, finiteOrNull(y)],
      itemStyle: { opacity: x >= range[0] && x <= range[1] ? 1 : 0.4 },
      // Beside the point, as the handles of the range stand right above it.
      label: {
        show: !!label,
        position: 'top',
        align: 'right',
        offset: [-6, 3],
        formatter: label,
        color: theme.text,
        opacity: 1,
        fontSize: theme.fontSize - 2,
      },
    })),
  };
  if (!line) return [measured];
  const data = range.map((x) => [x, line.intercept + line.slope * x]);
  return [
    measured,
    { type: 'line', name, color: style.color, symbol: 'none', silent: true, lineStyle: { width: 2 }, data },
  ];
}

/** Shades the fitting range. */
export function rangeShade(theme: FigureTheme, [from, to]: [number, number]): LineSeriesOption {
  return {
    type: 'line',
    silent: true,
    data: [],
    markArea: {
      silent: true,
      itemStyle: { color: theme.highlight, opacity: 0.07 },
      data: [[{ xAxis: from }, { xAxis: to }]],
    },
  };
}

/** The two ends of a fitting range, which stay inside `limits` and at least one octave apart. */
export function rangeHandles(
  [fromId, toId]: [string, string],
  [from, to]: [number, number],
  limits: [number, number],
): Handle[] {
  return [
    {
      id: fromId,
      label: 'Start of the fitting range',
      axis: 'x',
      value: from,
      min: limits[0],
      max: to - 1,
      step: 1,
    },
    {
      id: toId,
      label: 'End of the fitting range',
      axis: 'x',
      value: to,
      min: from + 1,
      max: limits[1],
      step: 1,
    },
  ];
}
