import type { SeriesOption } from 'echarts';
import { axis, chart } from '../chart';
import { emptyFigure, type Figure } from '../figure';
import { guides, type Guide } from '../guides';
import type { FigureTheme } from '../theme';
import {
  legendOf,
  LINE_HEIGHT,
  NO_SUBJECT,
  POINT_TOOLTIP,
  seriesStyle,
  strokes,
  styleOf,
  type Heading,
  type XY,
} from './frame';

export interface CurvePoint {
  x: number;
  /** Null leaves a gap. */
  value: number | null;
  low?: number;
  high?: number;
}

export interface Curve {
  label: string;
  /** A group's key, which gives the curve that group's look. */
  group?: string;
  points: CurvePoint[];
  /** One point to stand out, such as the chosen threshold. */
  mark?: XY;
  /** A fitted line. It takes the place of the line through the points. */
  fit?: XY[];
}

export interface Axis {
  name: string;
  /** Laid over the axis' defaults. */
  options?: Record<string, unknown>;
}

export interface Curves {
  x: Axis;
  y: Axis;
  curves: Curve[];
  symbols?: boolean;
  guides?: Omit<Guide, 'colour'>[];
  /** A thin line of no effect, such as a ROC curve's diagonal. */
  chance?: XY[];
}

export const SHARE = { min: 0, max: 1 };

/** An axis that spans `values` and has a tick at each. */
export function ticksAt(
  values: number[],
  label: (value: number) => string = String,
): Record<string, unknown> {
  const margin = (values[values.length - 1] - values[0] || 1) / 25;
  return {
    min: values[0] - margin,
    max: values[values.length - 1] + margin,
    splitLine: { show: false },
    axisTick: { customValues: values },
    axisLabel: { customValues: values, formatter: label, lineHeight: LINE_HEIGHT },
  };
}

function curveSeries(theme: FigureTheme, curve: Curve, index: number, symbols: boolean): SeriesOption[] {
  const { label: name, points, mark, fit } = curve;
  const look = curve.group === undefined ? undefined : styleOf(curve.group, theme);
  const style = look ? { color: look.colour, type: look.line } : seriesStyle(index, theme);
  const symbol = look?.symbol ?? ['circle', 'triangle', 'rect', 'diamond'][index % 4];
  const bars = points.flatMap(({ x, low, high }): XY[][] =>
    low === undefined || high === undefined
      ? []
      : [
          [
            [x, low],
            [x, high],
          ],
        ],
  );
  return [
    {
      type: 'line',
      name,
      color: style.color,
      symbol,
      showSymbol: symbols,
      symbolSize: 6,
      lineStyle: { ...style, width: fit ? 0 : 1.6 },
      data: points.map(({ x, value }) => [x, value]),
    },
    strokes(bars, { color: style.color }, name),
    strokes(fit ? [fit] : [], style, name),
    {
      type: 'scatter',
      name,
      symbol,
      symbolSize: 9,
      z: 5,
      itemStyle: { color: style.color, borderColor: theme.text, opacity: 1 },
      data: mark ? [[...mark]] : [],
    },
  ];
}

/** Lines, with 95% intervals as bars where the points have them. */
export function curvesFigure(heading: Heading, plot: Curves, whyEmpty = NO_SUBJECT): Figure {
  const curves = plot.curves.filter(({ points }) => points.some(({ value }) => value !== null));
  if (curves.length === 0) return emptyFigure(heading.id, heading.title, whyEmpty);
  const hasBars = curves.some(({ points }) => points.some(({ low }) => low !== undefined));
  return {
    ...heading,
    option: (theme) =>
      chart(theme, {
        ...legendOf(
          curves.map(({ label, mark }) => ({ label, symbol: Boolean(plot.symbols ?? mark) })),
          20,
        ),
        tooltip: POINT_TOOLTIP,
        xAxis: axis(theme, plot.x.name, plot.x.options),
        yAxis: axis(theme, plot.y.name, plot.y.options),
        series: [
          ...curves.flatMap((curve) =>
            curveSeries(theme, curve, plot.curves.indexOf(curve), plot.symbols ?? false),
          ),
          {
            ...strokes(plot.chance ? [plot.chance] : [], { color: theme.axis, width: 0.75 }),
            z: 1,
            markLine: guides(
              theme,
              (plot.guides ?? []).map((guide) => ({ ...guide, colour: theme.mutedText })),
            ),
          },
        ],
      }),
    data: () => ({
      columns: ['curve', plot.x.name, plot.y.name, ...(hasBars ? ['95% low', '95% high'] : [])],
      rows: curves.flatMap(({ label, points }) =>
        points.map(({ x, value, low = null, high = null }) => [
          label,
          x,
          value,
          ...(hasBars ? [low, high] : []),
        ]),
      ),
    }),
  };
}
