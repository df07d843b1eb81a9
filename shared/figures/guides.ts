import type { MarkLineComponentOption } from 'echarts';
import type { FigureTheme } from './theme';

/** A straight line across the plot at one value of an axis. */
export interface Guide {
  axis: 'x' | 'y';
  value: number;
  colour: string;
  label?: string;
  type?: 'solid' | 'dashed' | 'dotted';
  width?: number;
  /** Where the label stands along the line. The default is `insideEndTop`. */
  position?: 'insideStartTop' | 'insideStartBottom' | 'insideEndTop' | 'insideEndBottom';
}

/** The `markLine` of a series. Labels are drawn as they are, never read as templates. */
export function guides(theme: FigureTheme, lines: Guide[]): MarkLineComponentOption {
  return {
    silent: true,
    symbol: 'none',
    precision: 10,
    data: lines.map(
      ({ axis, value, colour, label, type = 'dashed', width = 1.25, position = 'insideEndTop' }) => ({
        ...(axis === 'x' ? { xAxis: value } : { yAxis: value }),
        lineStyle: { color: colour, type, width },
        label: {
          show: label !== undefined,
          formatter: () => label ?? '',
          position,
          distance: [4, 2],
          color: theme.text,
          fontSize: theme.fontSize - 1,
          textBorderColor: theme.background,
          textBorderWidth: 2,
        },
      }),
    ),
  };
}
