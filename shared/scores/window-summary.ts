import { mean } from 'd3-array';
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

/** A feature's usable values in order of time, with the window of each. */
interface Course {
  values: number[];
  windows: ResultWindow[];
}

function single({ values, windows }: Course, i: number): Score {
  return { value: values[i], timeS: centreOf(windows[i]), measured: windows[i].measured };
}

function pooled({ windows }: Course, value = NaN): Score {
  let measured = 0;
  for (const window of windows) measured += window.measured;
  return { value, timeS: centreOf(windows[windows.length - 1]), measured: measured / windows.length };
}

/** Each takes one value or more. */
const SUMMARIES: Record<SummaryName | 'mean', (course: Course) => Score | undefined> = {
  last: (course) => single(course, course.values.length - 1),
  mean: (course) => pooled(course, mean(course.values)),
  median: (course) => pooled(course, medianOf(course.values)),
  highest: (course) => single(course, course.values.indexOf(Math.max(...course.values))),
  lowest: (course) => single(course, course.values.indexOf(Math.min(...course.values))),
  trend(course) {
    if (course.values.length < FEWEST_FOR_TREND) return undefined;
    const hours = course.windows.map((window) => centreOf(window) / 3600);
    return pooled(course, fitLine(hours, course.values).slope);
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

function courseOf(
  { feature, per, summary, minutes = Infinity }: WindowSummary,
  all: readonly ResultWindow[],
): Course {
  const values: number[] = [];
  const windows: ResultWindow[] = [];
  let sinceS = -Infinity;
  for (let i = all.length - 1; i >= 0 && centreOf(all[i]) >= sinceS; i--) {
    const { features, end } = all[i];
    if (!features) continue;
    const value = (features[feature] ?? NaN) / (per ? (features[per] ?? NaN) : 1);
    if (!Number.isFinite(value)) continue;
    if (values.length === 0) sinceS = minutes === 0 || summary === 'last' ? Infinity : end - 60 * minutes;
    values.push(value);
    windows.push(all[i]);
  }
  return { values: values.reverse(), windows: windows.reverse() };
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
      const course = courseOf(summary, windowsOf(subject, method));
      if (course.values.length === 0) return { missing: whyUnusable(subject, method, feature) };
      const score = SUMMARIES[summary.summary](course);
      if (!score) return { missing: fewWindowsForTrend({ fewest: FEWEST_FOR_TREND }) };
      return summary.transform ? { ...score, value: Math.sqrt(score.value) } : score;
    },
  };
}
