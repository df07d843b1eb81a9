import type { EChartsOption } from 'echarts';
import { crowdsIn, svgWithCrowds, thinned, type Crowds } from './crowds';
import { init, requireParts } from './echarts';
import type { Figure } from './figure';
import type { FigureTheme } from './theme';

function svgOf(option: EChartsOption, crowds: Crowds, width: number, height: number): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption(thinned(option, crowds));
    return svgWithCrowds(chart, crowds) ?? svgOf(option, new Map(), width, height);
  } finally {
    chart.dispose();
  }
}

/** Draws a figure with no DOM. Sizes are in CSS pixels, 96 to the inch. */
export function figureSvg(figure: Figure, theme: FigureTheme, width: number, height: number): string {
  const option = figure.option(theme, { width, height });
  requireParts(option);
  return svgOf(option, crowdsIn(option), width, height);
}
