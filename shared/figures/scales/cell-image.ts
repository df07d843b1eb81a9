import { quantile } from 'd3-array';
import type { CustomSeriesOption, EChartsOption, LineSeriesOption } from 'echarts';
import { formatNumber } from '#shared/format';
import type { Pick } from '../figure';
import type { FigureTheme } from '../theme';

/** A rectangle one unit high, centred on `row`. */
export interface ImageCell {
  from: number;
  to: number;
  row: number;
  value: number;
  /** The first line of its tooltip. */
  place: string;
  pick?: Pick;
}

/** Share of the cells at either end that the colour scale leaves out, so that a few do not flatten the rest. */
const CLIPPED = 0.01;

/** A heat map on value axes, with its colour bar above. Cells without a finite value stay blank. */
export function cellImage(
  theme: FigureTheme,
  allCells: ImageCell[],
  quantity: string,
): { series: CustomSeriesOption; parts: EChartsOption } {
  const cells = allCells.filter(({ value }) => Number.isFinite(value));
  const [low, high] = [CLIPPED, 1 - CLIPPED].map(
    (share) => quantile(cells, share, ({ value }) => value) ?? 0,
  );
  const min = Math.floor(2 * low) / 2;
  const max = Math.max(min + 0.5, Math.ceil(2 * high) / 2);
  return {
    series: {
      type: 'custom',
      clip: true,
      progressive: 0,
      encode: { x: [0, 1], y: 2 },
      data: cells.map(({ from, to, row, value, pick }) => ({
        value: [from, to, row, Math.min(max, Math.max(min, value))],
        pick,
      })),
      tooltip: {
        formatter: ({ dataIndex }) =>
          `${cells[dataIndex].place}\n${quantity}: ${formatNumber(cells[dataIndex].value)}`,
      },
      renderItem({ dataIndex }, api) {
        const { from, to, row } = cells[dataIndex];
        const [x, y] = api.coord([from, row + 0.5]);
        const [right, bottom] = api.coord([to, row - 0.5]);
        // Half a pixel of overlap hides the seams that antialiasing leaves between cells.
        return {
          type: 'rect',
          shape: { x, y, width: right - x + 0.5, height: bottom - y + 0.5 },
          style: { fill: api.visual('color') as string },
          emphasisDisabled: true,
        };
      },
    },
    parts: {
      grid: { top: 30 },
      visualMap: {
        type: 'continuous',
        seriesIndex: 0,
        dimension: 3,
        min,
        max,
        inRange: { color: theme.sequential },
        hoverLink: false,
        orient: 'horizontal',
        top: 0,
        right: 10,
        itemWidth: 9,
        itemHeight: 80,
        text: [formatNumber(max), `${quantity}   ${formatNumber(min)}`],
        textGap: 5,
        textStyle: { color: theme.text, fontSize: theme.fontSize - 1 },
      },
    },
  };
}

/** A frame over an image, around the rows from `bottom` to `top`. */
export function outline(
  theme: FigureTheme,
  [from, to]: [number, number],
  [bottom, top]: [number, number],
): LineSeriesOption {
  const [low, high] = [bottom - 0.5, top + 0.5];
  return {
    type: 'line',
    silent: true,
    symbol: 'none',
    z: 4,
    lineStyle: { color: theme.highlight, width: 2 },
    data: [
      [from, low],
      [to, low],
      [to, high],
      [from, high],
      [from, low],
    ],
  };
}
