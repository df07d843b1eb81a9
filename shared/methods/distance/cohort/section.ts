import { deviation, mean, median, sort } from 'd3-array';
import { withUnit } from '#shared/figures/chart';
import { countOf, formatClock } from '#shared/format';
import { valuesOf } from '#shared/parameters/spec';
import { timeOfPh } from '#shared/scores/blood';
import { columns } from '#shared/sections/result-table';
import {
  benchmarks,
  lossTable,
  performanceRows,
  performanceTable,
  scoreTable,
} from '#shared/sections/rule-tables';
import {
  figureBlocks,
  outcomeNamed,
  outcomesOfMethod,
  tableOr,
  type Block,
  type Results,
} from '#shared/sections/section';
import { meanInterval } from '#shared/statistics/summary';
import { FEATURE_KEYS } from '../coefficients';
import { FEATURES } from '../features';
import { scaleSchema } from '../normalisation';
import { distanceParameters, type DistanceValues } from '../parameters';
import { sentinelLimit, sentinelOf } from '../sentinel';
import { bloodBlocks } from './blood';
import { coursesOf, phaseNames, phasesOf, type Course, type CourseWindow } from './courses';
import { timeMaps, trajectoryFigures } from './maps';

/** The paper ends its occlusions here. */
const NADIR_PH = 7;
const FEATURE_LABELS = FEATURE_KEYS.map((key) => withUnit(FEATURES[key].label, FEATURES[key].unit));

function spreadTable(courses: Course[], frozen: boolean): Block {
  const all = courses.flatMap(({ windows }) => windows);
  const first = courses.flatMap(({ windows, trajectory }) =>
    windows.filter(({ index }) => index === trajectory.reference.index),
  );
  const row = (label: string, windows: CourseWindow[], summary: (values: number[]) => number | undefined) => [
    label,
    windows.length,
    ...FEATURE_KEYS.map((key) => summary(windows.map(({ vector }) => vector[key])) ?? null),
  ];
  return {
    table: {
      id: 'distance-spread',
      title: 'The four features over the study',
      caption: `Roux et al., Table 2. ${frozen ? 'D is normalised by the frozen scale, not by these values.' : 'The third row normalises D.'}`,
      columns: [
        ...columns('text', 'Statistic'),
        ...columns('count', 'Windows'),
        ...columns('number', ...FEATURE_LABELS),
      ],
      rows: [
        row('Mean, all windows', all, mean),
        row('Mean, reference windows', first, mean),
        row('SD, all windows', all, deviation),
        row('SD, reference windows', first, deviation),
      ],
    },
  };
}

function phaseTables(courses: Course[]): Block[] {
  const names = phaseNames(courses);
  if (names.length === 0) return [];
  const valuesOfWindow = ({ vector, D }: CourseWindow): number[] => [
    ...FEATURE_KEYS.map((key) => vector[key]),
    D,
  ];
  const means = {
    id: 'distance-phases',
    title: 'Features by phase',
    caption:
      'Each recording’s mean over the windows centred in the phase, averaged over recordings, with 95% intervals.',
    columns: [
      ...columns('text', 'Phase'),
      ...columns('count', 'Recordings'),
      ...columns('decimal', ...FEATURE_LABELS, 'D'),
    ],
    rows: names.map((name) => {
      const within = courses
        .map(({ windows }) => windows.filter(({ phase }) => phase === name).map(valuesOfWindow))
        .filter(({ length }) => length > 0);
      const cells = [...FEATURE_KEYS, 'D'].map((_, column) => {
        const own = within.map((windows) => mean(windows, (values) => values[column]) ?? NaN);
        return meanInterval(own) ?? mean(own) ?? null;
      });
      return [name, within.length, ...cells];
    }),
  };
  const subjects = courses.map(({ subject }) => subject).filter((subject) => phasesOf(subject).length > 0);
  const onsets = {
    id: 'distance-onsets',
    title: 'Start of each phase',
    caption:
      'Roux et al., Table 3, from the start of the recording. The last column is where the interpolated pH first reaches 7.00.',
    columns: [...columns('text', 'Recording'), ...columns('clock', ...names, 'pH ≤ 7.00')],
    rows: subjects.map((subject) => [
      subject.id,
      ...names.map((name) => phasesOf(subject).find((phase) => phase.name === name)?.startS ?? null),
      timeOfPh(subject, NADIR_PH),
    ]),
    picks: subjects.map(({ id }) => ({ recording: id })),
  };
  return [{ table: means }, { table: onsets }];
}

function sentinelTable(courses: Course[], values: DistanceValues): Block[] {
  const found = courses
    .map(({ subject, trajectory }) => {
      const event = subject.protocol.find(({ kind }) => kind === 'event');
      const sentinel = sentinelOf(trajectory, values);
      return { subject, event, sentinel, lead: event && sentinel ? event.startS - sentinel.timeS : null };
    })
    .filter(({ event, sentinel }) => event ?? sentinel);
  const listed = sort(
    found,
    ({ event }) => !event,
    ({ subject }) => subject.group ?? 'other',
  );
  const marked = found.filter(({ event }) => event).length;
  const leads = found.flatMap(({ lead }) => lead ?? []);
  const agreement =
    marked === 0
      ? 'No reference event is marked, so there is nothing to compare the times with.'
      : `The sentinel is raised in ${leads.length} of the ${countOf(marked, 'recording')} with a reference event` +
        (leads.length > 0 ? `; the median difference is ${formatClock(median(leads) ?? 0)}.` : '.');
  return tableOr('no recording raises the sentinel, and none has a reference event.', {
    id: 'distance-sentinels',
    title: 'Sentinel times',
    caption:
      `Roux et al., Table 4: D > ${sentinelLimit(values)}. t_D is the centre of the first, and could be known at the end of the last. ` +
      `A positive difference means that t_D came before the first reference event. ${agreement}`,
    columns: [
      ...columns('text', 'Recording', 'Group'),
      ...columns('clock', 't_D', 'Known at', 'End of trace'),
      ...(marked > 0
        ? [
            ...columns('text', 'Reference event'),
            ...columns('clock', 'Event at', 'Event − t_D', 'Event − known'),
          ]
        : []),
    ],
    rows: listed.map(({ subject, event, sentinel, lead }) => [
      subject.id,
      subject.group,
      sentinel?.timeS ?? null,
      sentinel?.knownS ?? null,
      subject.recording.durationS,
      ...(marked > 0
        ? [
            event?.name ?? null,
            event?.startS ?? null,
            lead,
            event && sentinel ? event.startS - sentinel.knownS : null,
          ]
        : []),
    ]),
    picks: listed.map(({ subject, event, sentinel }) => ({
      recording: subject.id,
      timeS: sentinel?.timeS ?? event?.startS,
    })),
  });
}

export function distanceBlocks(results: Results): Block[] {
  const values = valuesOf(distanceParameters, results.settings.overrides);
  const outcomes = outcomesOfMethod(results, 'distance');
  const scale = scaleSchema.safeParse(outcomeNamed(results, 'distance.D').scored.fitted).data;
  const courses = scale ? coursesOf(results.subjects, scale) : [];
  const described = (): Block[] => [
    {
      note: `What follows draws on all ${countOf(courses.length, 'recording')} with a usable window, whether or not they are cases or controls.`,
    },
    ...figureBlocks(results, () => [...timeMaps(courses, values), ...trajectoryFigures(courses)]),
    ...bloodBlocks(results, courses, values),
    spreadTable(courses, results.settings.frozen.distance !== undefined),
    ...phaseTables(courses),
    ...sentinelTable(courses, values),
  ];
  return [
    ...scoreTable('distance', outcomes, results),
    ...performanceTable(
      'distance',
      'The sentinel’s threshold is a parameter; the others are Partum’s choice.',
      performanceRows([
        ...benchmarks(results),
        ...outcomes.filter(({ rule }) => rule.headline || rule.name === 'distance.D'),
      ]),
    ),
    ...lossTable('distance', outcomes),
    ...(courses.length > 0 ? described() : [{ note: 'Too few windows are usable to compute D.' }]),
  ];
}
