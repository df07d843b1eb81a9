import type { LineSeriesOption } from 'echarts';
import { ratePoints, type Recording, type Span } from '#shared/signal/recording';
import { axis, chart, minutesAxis } from './chart';
import type { Figure } from './figure';

/** One annotator's word, drawn as a bar above the trace. */
export interface Opinion {
  name: string;
  span: Span | null;
}

const LANE_PX = 18;

/** The heart rate and uterine activity over `shown`, under a lane for each opinion. */
export function disagreementFigure(
  title: string,
  recording: Recording,
  shown: Span,
  opinions: Opinion[],
): Figure {
  const within = (
    times: ArrayLike<number>,
    values: Float64Array,
    least: number,
  ): [number, number | null][] => {
    const points: [number, number | null][] = [];
    for (let i = 0; i < times.length; i++)
      if (times[i] >= shown.start && times[i] <= shown.end)
        points.push([times[i] / 60, values[i] > least ? values[i] : null]);
    return points;
  };
  const { times, bpm } = ratePoints(recording);
  const fetal = within(times, bpm, 0);
  const { uterine } = recording;
  const activity = uterine
    ? within(
        uterine.values.map((_, i) => i / uterine.rateHz),
        uterine.values,
        -Infinity,
      )
    : [];

  return {
    id: 'disagreement',
    title,
    aspect: 2,
    data: () => ({ columns: ['time_min', 'fhr_bpm'], rows: fetal }),
    option: (theme) => {
      const sides = { left: 104, right: 14, outerBoundsMode: 'none' as const };
      const time = minutesAxis(theme, shown.start, shown.end);
      const bare = { ...time, name: '', axisLabel: { show: false }, axisTick: { show: false } };
      const spans = opinions.flatMap(({ span }, lane) =>
        span ? [{ ...span, lane, color: theme.series[lane] }] : [],
      );
      const line = (
        index: number,
        data: (number | null)[][],
        color: string,
        width: number,
      ): LineSeriesOption => ({
        type: 'line',
        xAxisIndex: index,
        yAxisIndex: index,
        symbol: 'none',
        silent: true,
        lineStyle: { color, width },
        data,
      });
      const markArea = {
        silent: true,
        data: spans.map(({ start, end, color }): [object, object] => [
          { xAxis: start / 60, itemStyle: { color, opacity: 0.12 } },
          { xAxis: end / 60 },
        ]),
      };
      return chart(theme, {
        tooltip: { show: false },
        grid: [
          { ...sides, top: 4, height: LANE_PX * opinions.length },
          { ...sides, top: 14 + LANE_PX * opinions.length, bottom: '34%' },
          { ...sides, top: '70%', bottom: 40 },
        ],
        xAxis: [{ ...bare, axisLine: { show: false } }, bare, time].map((each, gridIndex) => ({
          ...each,
          gridIndex,
        })),
        yAxis: [
          axis(theme, '', {
            type: 'category',
            inverse: true,
            data: opinions.map(({ name }) => name),
            axisLabel: { width: 92, overflow: 'truncate', interval: 0 },
          }),
          axis(theme, 'FHR (bpm)', { gridIndex: 1, min: 50, max: 210, interval: 20, nameGap: 34 }),
          axis(theme, 'Uterine (a.u.)', {
            gridIndex: 2,
            min: 0,
            max: ({ max }: { max: number }) => (max > 100 ? max : 100),
            splitNumber: 2,
            nameGap: 34,
          }),
        ],
        series: [
          ...spans.map(({ start, end, lane, color }) =>
            line(
              0,
              [start, end].map((edge) => [edge / 60, lane]),
              color,
              10,
            ),
          ),
          { ...line(1, fetal, theme.trace, 1), markArea },
          { ...line(2, activity, theme.trace, 1), markArea },
        ],
      });
    },
  };
}
