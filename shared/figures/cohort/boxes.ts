import type { SeriesOption } from 'echarts';
import { formatNumber } from '#shared/format';
import { boxOf } from '#shared/statistics/summary';
import { axis, chart } from '../chart';
import { emptyFigure, type Figure } from '../figure';
import { guides } from '../guides';
import type { FigureTheme } from '../theme';
import {
  limitsOf,
  LINE_HEIGHT,
  NO_SUBJECT,
  pickOf,
  POINT_TOOLTIP,
  strokes,
  styleOf,
  type Heading,
  type Located,
  type XY,
} from './frame';

export interface BoxGroup {
  key: string;
  label: string;
  points: (Located & { value: number })[];
}

const HALF_WIDTH = 0.3;
/** Multiples of it, modulo 1, spread points evenly and the same way every time. */
const GOLDEN_RATIO = 0.618034;

function boxLines(values: number[], at: number): XY[][] {
  const { lowWhisker, q1, median, q3, highWhisker } = boxOf(values);
  const across = (y: number): XY[] => [
    [at - HALF_WIDTH, y],
    [at + HALF_WIDTH, y],
  ];
  return [
    [...across(q1), ...across(q3).reverse(), [at - HALF_WIDTH, q1]],
    across(median),
    [
      [at, lowWhisker],
      [at, q1],
    ],
    [
      [at, q3],
      [at, highWhisker],
    ],
  ];
}

function pointSeries(theme: FigureTheme, { key, label, points }: BoxGroup, at: number): SeriesOption {
  const { colour, symbol } = styleOf(key, theme);
  return {
    type: 'scatter',
    name: label,
    symbol,
    symbolSize: points.length > 150 ? 4 : 7,
    progressive: 0,
    itemStyle: { color: colour, opacity: points.length > 150 ? 0.5 : 0.8 },
    data: points.map((point, i) => ({
      name: `${point.recording}: ${formatNumber(point.value)}`,
      value: [at + 1.7 * HALF_WIDTH * (((0.5 + i * GOLDEN_RATIO) % 1) - 0.5), point.value],
      pick: pickOf(point),
    })),
  };
}

/** Box plots with every subject as a point. */
export function boxFigure(
  heading: Heading,
  name: string,
  all: BoxGroup[],
  threshold: number | null = null,
): Figure {
  const groups = all.filter(({ points }) => points.length > 0);
  if (groups.length === 0) return emptyFigure(heading.id, heading.title, NO_SUBJECT);
  const values = groups.map(({ points }) => points.map(({ value }) => value));
  const places = groups.map((_, at) => at);
  return {
    ...heading,
    option: (theme) =>
      chart(theme, {
        tooltip: POINT_TOOLTIP,
        xAxis: axis(theme, '', {
          min: -0.5,
          max: groups.length - 0.5,
          splitLine: { show: false },
          axisTick: { customValues: places },
          axisLabel: {
            customValues: places,
            color: theme.text,
            hideOverlap: false,
            lineHeight: LINE_HEIGHT,
            formatter: (at: number) => `${groups[at].label.replace(', ', ',\n')}\nn = ${values[at].length}`,
          },
        }),
        yAxis: axis(theme, name, limitsOf(values.flat())),
        series: [
          ...groups.map((members, at) => pointSeries(theme, members, at)),
          {
            ...strokes(values.flatMap(boxLines), { color: theme.text, width: 1 }),
            markLine: guides(
              theme,
              threshold === null ? [] : [{ axis: 'y', value: threshold, colour: theme.highlight }],
            ),
          },
        ],
      }),
    data: () => ({
      columns: ['group', 'recording', name],
      rows: groups.flatMap(({ label, points }) =>
        points.map(({ recording, value }) => [label, recording, value]),
      ),
    }),
  };
}
