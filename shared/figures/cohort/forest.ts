import { formatNumber } from '#shared/format';
import { axis, chart } from '../chart';
import { emptyFigure, type Figure } from '../figure';
import { guides } from '../guides';
import type { Axis } from './curves';
import { NO_SUBJECT, POINT_TOOLTIP, strokes, type Heading, type XY } from './frame';

export interface ForestRow {
  label: string;
  value: number;
  low: number;
  high: number;
}

/** One estimate with its interval a row, around the value that means no effect. */
export function forestFigure(heading: Heading, x: Axis, noEffect: number, rows: ForestRow[]): Figure {
  if (rows.length === 0) return emptyFigure(heading.id, heading.title, NO_SUBJECT);
  return {
    ...heading,
    option: (theme) =>
      chart(theme, {
        tooltip: POINT_TOOLTIP,
        xAxis: axis(theme, x.name, x.options),
        yAxis: axis(theme, '', {
          type: 'category',
          inverse: true,
          data: rows.map(({ label }) => label),
          axisLabel: {
            interval: 0,
            hideOverlap: false,
            color: theme.text,
            fontSize: theme.fontSize - (rows.length > 12 ? 2 : 1),
          },
        }),
        series: [
          strokes(
            rows.map(({ low, high }, at): XY[] => [
              [low, at],
              [high, at],
            ]),
            { color: theme.series[0] },
          ),
          {
            type: 'scatter',
            symbolSize: 7,
            itemStyle: { color: theme.series[0], opacity: 1 },
            data: rows.map(({ label, value }, at) => ({
              name: `${label}: ${formatNumber(value)}`,
              value: [value, at],
            })),
            markLine: guides(theme, [{ axis: 'x', value: noEffect, colour: theme.mutedText }]),
          },
        ],
      }),
    data: () => ({
      columns: ['row', x.name, 'low', 'high'],
      rows: rows.map(({ label, value, low, high }) => [label, value, low, high]),
    }),
  };
}
