// The parts of ECharts that the figures use. The whole of it would take each thread that prints twice as long to load.
import type { EChartsOption } from 'echarts';
import { CustomChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  MarkPointComponent,
  MatrixComponent,
  TitleComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components';
import { use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { SVGRenderer } from 'echarts/renderers';

const SERIES = { line: LineChart, scatter: ScatterChart, heatmap: HeatmapChart, custom: CustomChart };
const COMPONENTS = {
  grid: GridComponent,
  matrix: MatrixComponent,
  tooltip: TooltipComponent,
  title: TitleComponent,
  legend: LegendComponent,
  visualMap: VisualMapContinuousComponent,
};
const ALWAYS_KNOWN = 'animation backgroundColor color textStyle series xAxis yAxis axisPointer'.split(' ');

use([...Object.values(SERIES), ...Object.values(COMPONENTS)]);
use([MarkPointComponent, MarkLineComponent, MarkAreaComponent, LabelLayout, SVGRenderer]);

/** ECharts would leave out in silence what it has no part for. */
export function requireParts(option: EChartsOption): void {
  const lacking = [
    ...Object.keys(option).filter((key) => !(key in COMPONENTS || ALWAYS_KNOWN.includes(key))),
    ...[option.series ?? []].flat().flatMap(({ type = '' }) => (type in SERIES ? [] : type)),
  ];
  if (lacking.length > 0) throw new Error(`No part of ECharts is loaded for: ${lacking.join(', ')}.`);
}

export { init, setPlatformAPI, type ECharts } from 'echarts/core';
