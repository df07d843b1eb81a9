import type { EChartsOption, ScatterSeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { formatNumber } from '#shared/format';
import type { FigureTheme } from './theme';

type Axis = XAXisComponentOption & YAXisComponentOption;

/** A numeric axis named with its unit. Keys of `extra` replace the defaults, except that labels merge. */
export function axis(theme: FigureTheme, name: string, extra: Record<string, unknown> = {}): Axis {
  const { axisLabel, ...rest } = extra;
  const isCategory = extra.type === 'category';
  return {
    type: 'value',
    scale: true,
    name,
    nameLocation: 'middle',
    nameGap: 24,
    nameMoveOverlap: true,
    nameTextStyle: { color: theme.text, fontSize: theme.fontSize },
    axisLine: { show: true, onZero: false, lineStyle: { color: theme.axis } },
    axisTick: { show: true, alignWithLabel: true },
    splitLine: { show: !isCategory, lineStyle: { color: theme.gridLine } },
    axisLabel: {
      color: theme.mutedText,
      fontSize: theme.fontSize - 1,
      hideOverlap: true,
      ...(!isCategory && { formatter: (value: number) => formatNumber(value, 4) }),
      ...(axisLabel as object | undefined),
    },
    ...rest,
  } as Axis;
}

/** Time in minutes from the start of the recording. */
export function minutesAxis(theme: FigureTheme, startS: number, endS: number): Axis {
  return axis(theme, 'Time (min)', {
    min: startS / 60,
    max: endS / 60,
    axisLabel: { showMinLabel: startS === 0, showMaxLabel: false },
  });
}

/** The `itemStyle` of a symbol that is drawn around a point without hiding it. */
export function hollow(colour: string, borderWidth = 2): ScatterSeriesOption['itemStyle'] {
  return { color: 'transparent', borderColor: colour, borderWidth, opacity: 1 };
}

export function withUnit(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}

/**
 * The look that every figure shares. `grid`, `tooltip` and `legend` of `option` are laid over the defaults;
 * there is a legend only where `option` has the key. Tooltips are drawn, never HTML, so text stays text.
 */
export function chart(theme: FigureTheme, option: EChartsOption): EChartsOption {
  const textStyle = { color: theme.text, fontFamily: theme.fontFamily, fontSize: theme.fontSize };
  const margins = { left: 8, right: 14, top: option.legend ? 30 : 12, bottom: 6 };
  return {
    animation: false,
    backgroundColor: theme.background,
    color: theme.series,
    textStyle,
    ...option,
    grid: Array.isArray(option.grid)
      ? option.grid
      : { ...margins, outerBoundsMode: 'same', outerBoundsContain: 'all', ...option.grid },
    tooltip: {
      confine: true,
      backgroundColor: theme.background,
      borderColor: theme.axis,
      // ECharts otherwise takes the line height from a Chinese glyph, which the font lacks.
      textStyle: { ...textStyle, lineHeight: theme.fontSize + 3 },
      valueFormatter: (value) => (typeof value === 'number' ? formatNumber(value, 4) : String(value ?? '')),
      ...option.tooltip,
      renderMode: 'richText',
    },
    legend: option.legend && {
      top: 2,
      itemWidth: 18,
      itemHeight: 9,
      itemGap: 10,
      textStyle: { ...textStyle, fontSize: theme.fontSize - 1 },
      ...option.legend,
    },
  };
}
