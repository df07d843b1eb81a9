import { max, range } from 'd3-array';
import { withUnit } from '#shared/figures/chart';
import { timeMapFigure, trajectoriesFigure } from '#shared/figures/cohort/shaded';
import type { Figure } from '#shared/figures/figure';
import { formatNumber } from '#shared/format';
import { FEATURE_KEYS } from '#shared/methods/distance/coefficients';
import { FEATURES } from '#shared/methods/distance/features';
import type { DistanceValues } from '#shared/methods/distance/parameters';
import { windowsOf } from '../analysed-subject';
import { cordValue, markerAt, MARKERS } from '../blood';
import { groupLabel, phaseNames, thinned, type Course, type CourseWindow } from './distance-courses';

const MOST_MAPPED_PER_GROUP = 50;
const MOST_PATHS_PER_GROUP = 15;
const MOST_COLUMNS = 36;
const MOST_COLUMNS_PER_PHASE = 6;

interface Layout {
  x: string;
  how: string;
  columns: string[];
  courses: readonly Course[];
  cellsOf(course: Course): (CourseWindow | undefined)[];
}

/** Each phase gets the same columns for all subjects, as in the paper. */
function byPhase(courses: readonly Course[]): Layout {
  const within = ({ windows }: Course, name: string): CourseWindow[] =>
    windows.filter(({ phase }) => phase === name);
  const phases = phaseNames(courses).map((name) => ({
    name,
    width: Math.min(MOST_COLUMNS_PER_PHASE, max(courses, (course) => within(course, name).length) ?? 0),
  }));
  return {
    x: 'Phase',
    how: `Each phase shows up to ${MOST_COLUMNS_PER_PHASE} of its windows, at even steps.`,
    columns: phases.flatMap(({ name, width }) => range(width).map((column) => (column === 0 ? name : ''))),
    courses,
    cellsOf: (course) =>
      phases.flatMap(({ name, width }) => {
        const windows = within(course, name);
        return range(width).map((column) => windows[Math.floor((column * windows.length) / width)]);
      }),
  };
}

function byTimeToEnd(courses: readonly Course[], { hop, window }: DistanceValues): Layout {
  const countOf = ({ subject }: Course): number => windowsOf(subject, 'distance').length;
  const before = range(Math.min(MOST_COLUMNS, max(courses, countOf) ?? 0)).reverse();
  return {
    x: 'Window centre (min before the end)',
    how: 'A blank is a window without a value.',
    columns: before.map((steps) => (steps % 2 === 0 ? formatNumber(steps * hop + window / 2) : '')),
    courses,
    cellsOf: (course) =>
      before.map((steps) => course.windows.find(({ index }) => index === countOf(course) - 1 - steps)),
  };
}

function shownText(shown: readonly Course[], all: readonly Course[]): string {
  return shown.length < all.length
    ? ` It shows ${shown.length} of ${all.length} recordings, taken at even steps from each group.`
    : '';
}

export function timeMaps(all: readonly Course[], values: DistanceValues): Figure[] {
  const phased = all.filter(({ windows }) => windows.some(({ phase }) => phase !== undefined));
  const layout = phased.length > 0 ? byPhase(phased) : byTimeToEnd(all, values);
  const shown = thinned(layout.courses, MOST_MAPPED_PER_GROUP);
  const caption = `Roux et al., Fig. 6. One row a recording. ${layout.how}${shownText(shown, layout.courses)}`;
  const quantities = [
    ...FEATURE_KEYS.map((key) => ({ ...FEATURES[key], valueOf: ({ vector }: CourseWindow) => vector[key] })),
    { key: 'D', label: 'D', unit: '', valueOf: ({ D }: CourseWindow) => D },
  ];
  return quantities.map(({ key, label, unit, valueOf }) =>
    timeMapFigure(
      { id: `distance-map-${key.toLowerCase()}`, title: `${label} over time`, caption },
      {
        x: layout.x,
        value: withUnit(label, unit),
        columns: layout.columns,
        rows: shown.map((course) => ({
          recording: course.subject.id,
          group: groupLabel(course),
          cells: layout
            .cellsOf(course)
            .map((window) => window && { value: valueOf(window), timeS: window.timeS }),
        })),
      },
    ),
  );
}

export function trajectoryFigures(all: readonly Course[]): Figure[] {
  const [ph] = MARKERS;
  const sampled = all.filter(({ subject }) => subject.bloodSamples.some((sample) => sample.ph !== null));
  const courses = sampled.length > 0 ? sampled : all;
  const shown = thinned(courses, MOST_PATHS_PER_GROUP);
  const colour = sampled.length > 0 ? 'the pH at the time' : 'the recording’s cord pH';
  const caption = `Roux et al., Fig. 7. Coloured by ${colour}; the circles have radius 1 and 2.${shownText(shown, courses)}`;
  return FEATURE_KEYS.flatMap((x, i) =>
    FEATURE_KEYS.slice(i + 1).map((y) =>
      trajectoriesFigure(
        {
          id: `distance-paths-${x}-${y}`.toLowerCase(),
          title: `Trajectories in (${FEATURES[x].label}, ${FEATURES[y].label})`,
          caption,
        },
        `Change in ${FEATURES[x].label} (SD)`,
        `Change in ${FEATURES[y].label} (SD)`,
        shown.flatMap(({ subject, windows }) =>
          windows.map(({ shift, timeS }) => ({
            recording: subject.id,
            timeS,
            x: shift[x],
            y: shift[y],
            ph: sampled.length > 0 ? markerAt(subject, ph, timeS) : cordValue(subject, ph),
          })),
        ),
      ),
    ),
  );
}
