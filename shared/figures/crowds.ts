// ECharts makes a dozen objects for each symbol, and a cohort's figures have twenty thousand that differ only in their
// place. For print it draws the outermost of each crowd, which set the axes, and the rest are copies of those.
import { greatest, least } from 'd3-array';
import type { EChartsOption, SeriesOption } from 'echarts';
import type { ECharts } from './echarts';

type Place = [x: number, y: number];

/** The places of a series' symbols, by its index. */
export type Crowds = Map<number, Place[]>;

const FEWEST = 30;
/** The keys of a point and of a series that cannot tell one symbol from the next. */
const PLAIN_POINT = new Set(['name', 'value', 'pick']);
const PLAIN_SERIES = new Set(
  'type name symbol symbolSize z progressive color itemStyle label data'.split(' '),
);

const hasOnly = (keys: Set<string>, item: object): boolean =>
  Object.entries(item).every(([key, value]) => value === undefined || keys.has(key));

function placesOf(series: SeriesOption): Place[] | null {
  if (series.type !== 'scatter' || !hasOnly(PLAIN_SERIES, series) || series.label?.show) return null;
  const points = (series.data ?? []) as { value?: unknown }[];
  const isPlain = (point: (typeof points)[number]): boolean =>
    hasOnly(PLAIN_POINT, point) && Array.isArray(point.value) && point.value.every(Number.isFinite);
  const isAlike = [series.symbol, series.symbolSize].every((look) => typeof look !== 'function');
  return isAlike && points.length >= FEWEST && points.every(isPlain)
    ? points.map(({ value }) => value as Place)
    : null;
}

export function crowdsIn({ series, visualMap }: EChartsOption): Crowds {
  const all = visualMap ? [] : [series ?? []].flat().map(placesOf);
  return new Map(all.flatMap((places, index) => (places ? [[index, places]] : [])));
}

const outermost = (places: Place[]): Place[] =>
  [0, 1].flatMap((side) => [least, greatest].map((end) => end(places, (place) => place[side]) as Place));

export function thinned(option: EChartsOption, crowds: Crowds): EChartsOption {
  const series = [option.series ?? []].flat().map((each, index) => {
    const places = crowds.get(index);
    return places ? ({ ...each, data: outermost(places) } as SeriesOption) : each;
  });
  return { ...option, series };
}

const rounded = (pixels: number): number => Math.round(pixels * 1e4) / 1e4;

/** The SVG of a `chart` that was given the `thinned` option. Null where the plot's edge cuts a crowd. */
export function svgWithCrowds(chart: ECharts, crowds: Crowds): string | null {
  let svg = chart.renderToSVGString();
  for (const [seriesIndex, places] of crowds) {
    const symbol = `(<path [^>]* transform="matrix\\((?:[^,"]+,){4})[^"]+(\\)"[^>]* ecmeta_series_index="${seriesIndex}"[^>]* ecmeta_ssr_type="chart"[^>]*></path>\\n)`;
    const found = new RegExp(`(?:${symbol}){4}`).exec(svg);
    if (!found) return null;
    const [drawn, before, after] = found;
    const look = after.replace(/ (class|ecmeta_\w+)="[^"]*"/g, '');
    const copies = places.map(
      (place) => before + chart.convertToPixel({ seriesIndex }, place).map(rounded).join() + look,
    );
    svg = svg.slice(0, found.index) + copies.join('') + svg.slice(found.index + drawn.length);
  }
  return svg;
}
