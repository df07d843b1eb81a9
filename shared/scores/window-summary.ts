import { greatest, least, mean } from 'd3-array';
import type { ResultWindow } from '#shared/analysis/result';
import { fitLine } from '#shared/numeric/line';
import { fewWindowsForTrend } from '#shared/reasons/of-scores';
import { centreOf } from '#shared/signal/windows';
import { medianOf } from '#shared/statistics/ranks';
import { whyUnusable, windowsOf } from './analysed-subject';
import { UNFITTED, type Rule, type Score } from './rule';

/** Those that the user can ask for. */
export const SUMMARY_NAMES = ['last', 'median', 'highest', 'lowest', 'trend'] as const;
export type SummaryName = (typeof SUMMARY_NAMES)[number];

const FEWEST_FOR_TREND = 3;

type Point = Required<Score>;

const pooled = (points: Point[], value: number | undefined): Point => ({
  value: value ?? NaN,
  timeS: points[points.length - 1].timeS,
  measured: mean(points, ({ measured }) => measured) ?? NaN,
});
const valueOf = ({ value }: Point): number => value;

/** Each takes one point or more. */
const SUMMARIES: Record<SummaryName | 'mean', (points: Point[]) => Point | undefined> = {
  last: (points) => points.at(-1),
  mean: (points) => pooled(points, mean(points, valueOf)),
  median: (points) => pooled(points, medianOf(points.map(valueOf))),
  highest: (points) => greatest(points, valueOf),
  lowest: (points) => least(points, valueOf),
  trend(points) {
    const hours = points.map(({ timeS }) => timeS / 3600);
    return points.length < FEWEST_FOR_TREND
      ? undefined
      : pooled(points, fitLine(hours, points.map(valueOf)).slope);
  },
};

export const SUMMARY_WORDS: Record<keyof typeof SUMMARIES, string> = {
  last: 'the value of the last usable window',
  mean: 'the mean over the windows',
  median: 'the median over the windows',
  highest: 'the highest value of a window',
  lowest: 'the lowest value of a window',
  trend: 'the slope over the windows, per hour',
};

/** One number for a subject, from a feature of its windows. */
export interface WindowSummary {
  name: string;
  label: string;
  method: string;
  feature: string;
  summary: keyof typeof SUMMARIES;
  /** Another feature of the same window, by which it is divided. */
  per?: string;
  /** Only the windows centred this close to the end of the last usable one count. */
  minutes?: number;
  /** Areas and ranges have long tails. */
  transform?: 'root';
}

/** An input of the fixed model. `name` is `method.feature`; with 0 minutes it reads the last usable window alone. */
export function windowSummary(
  name: string,
  label: string,
  minutes: number,
  { summary = 'mean', transform, per }: Partial<Pick<WindowSummary, 'summary' | 'transform' | 'per'>> = {},
): WindowSummary {
  const dot = name.indexOf('.');
  return {
    name: name + (per ? `/${per}` : '') + (minutes > 0 ? `.${summary}${minutes}` : ''),
    label: minutes > 0 ? `${label}, last ${minutes} min` : label,
    method: name.slice(0, dot),
    feature: name.slice(dot + 1),
    ...{ per, minutes, summary, transform },
  };
}

function pointsOf(
  { feature, per, summary, minutes = Infinity }: WindowSummary,
  windows: readonly ResultWindow[],
): Point[] {
  const points: Point[] = [];
  let sinceS = -Infinity;
  for (let i = windows.length - 1; i >= 0; i--) {
    const { features, end, measured } = windows[i];
    const timeS = centreOf(windows[i]);
    if (timeS < sinceS) break;
    if (!features) continue;
    const value = (features[feature] ?? NaN) / (per ? (features[per] ?? NaN) : 1);
    if (!Number.isFinite(value)) continue;
    if (points.length === 0) sinceS = minutes === 0 || summary === 'last' ? Infinity : end - 60 * minutes;
    points.push({ value, timeS, measured });
  }
  return points.reverse();
}

/** No source says which way it points in cases, so a threshold takes its direction from the data. */
export function summaryRule(summary: WindowSummary): Rule<Score, null> {
  const { name, label, method, feature } = summary;
  return {
    ...UNFITTED,
    name,
    label,
    definition: `Of ${method}.${feature}, ${SUMMARY_WORDS[summary.summary]}.`,
    role: 'feature',
    features: [feature],
    direction: 1,
    twoSided: true,
    threshold: 'youden',
    read(subject) {
      const points = pointsOf(summary, windowsOf(subject, method));
      if (points.length === 0) return { missing: whyUnusable(subject, method, feature) };
      const score = SUMMARIES[summary.summary](points);
      if (!score) return { missing: fewWindowsForTrend({ fewest: FEWEST_FOR_TREND }) };
      return summary.transform ? { ...score, value: Math.sqrt(score.value) } : score;
    },
  };
}
