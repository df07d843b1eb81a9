import { greatest, max, range } from 'd3-array';
import { curvesFigure, SHARE, ticksAt } from '#shared/figures/cohort/curves';
import type { XY } from '#shared/figures/cohort/frame';
import { planeFigure, type Plane } from '#shared/figures/cohort/plane';
import type { Figure } from '#shared/figures/figure';
import { formatNumber } from '#shared/format';
import { valuesOf } from '#shared/parameters/spec';
import { plottedGroups, type AnalysedSubject, type NamedGroup } from '#shared/scores/analysed-subject';
import { performanceAt } from '#shared/scores/outcome';
import { byGroup } from '#shared/scores/scoring';
import { birthOrEndS } from '#shared/scores/timing';
import { planeGroups, scoreLookup, subjectRoc, typicalSubjects } from '#shared/sections/plotting';
import { columns } from '#shared/sections/result-table';
import {
  benchmarks,
  groupTests,
  lossTable,
  performanceCells,
  performanceRows,
  performanceTable,
  scoreTable,
} from '#shared/sections/rule-tables';
import {
  figureBlocks,
  outcomeNamed,
  outcomesOfMethod,
  type Block,
  type Results,
} from '#shared/sections/section';
import { centreOf } from '#shared/signal/windows';
import { bestPoint, rocCurve, type RocPoint } from '#shared/statistics/roc';
import { ellipseScore, type ScoredWindow } from '../ellipse';
import { complexityParameters, type ComplexityValues } from '../parameters';
import { peakWindow, scoredWindowsOf } from './rules';

const AXES = { x: 'θ (ln bpm²)', y: 'κ (per template)' };
/** Those of the paper's Table II. */
const TABLED_RHOS = [40, 50, 100];

const valuesIn = ({ settings }: Results): ComplexityValues =>
  valuesOf(complexityParameters, settings.overrides);

function windowPlane(results: Results, groups: NamedGroup[], radius: number): Plane {
  const values = valuesIn(results);
  const lines = (_: XY, [bottom]: XY): XY[][] => [
    range(97).map((step): XY => {
      const angle = (Math.PI * step) / 96;
      // With ρ = 0 the ellipse opens into two upright lines.
      return [
        radius * Math.cos(angle),
        Math.max(2 * bottom - 1, (-radius * Math.sin(angle)) / (values.rho || 1e-9)),
      ];
    }),
  ];
  return {
    ...AXES,
    groups: planeGroups(groups, (subject) =>
      scoredWindowsOf(subject, values).map((window, i, { length }) => ({
        x: window.theta,
        y: window.kappa,
        timeS: centreOf(window),
        faint: i < length - 1,
      })),
    ),
    boundary: { label: `ρ = ${values.rho}, r = ${formatNumber(radius)}`, lines },
  };
}

/** Each subject at the window that gives its score, against the ellipse of that `radius`. */
export function ellipseFigure(results: Results, radius: number): Figure {
  const values = valuesIn(results);
  const groups = planeGroups(plottedGroups(results.subjects), (subject) => {
    const peak = peakWindow(scoredWindowsOf(subject, values), values.rho);
    return peak ? [{ x: peak.theta, y: peak.kappa, timeS: centreOf(peak) }] : [];
  });
  return planeFigure(
    {
      id: 'complexity-peaks',
      title: 'Each subject’s furthest window',
      caption: 'A subject outside the ellipse is flagged.',
    },
    { ...windowPlane(results, [], radius), groups },
  );
}

function planeFigures(results: Results): Figure[] {
  const { subjects } = results;
  const values = valuesIn(results);
  const groups = plottedGroups(subjects);
  const typical = typicalSubjects(subjects, outcomeNamed(results, 'complexity.ellipse'));
  const [kappa, theta] = ['kappa', 'theta'].map(
    (key) => outcomeNamed(results, `complexity.${key}`).scored.threshold,
  );
  const extremes = planeGroups(groups, (subject) => {
    const windows = scoredWindowsOf(subject, values);
    const steepest = greatest(windows, (window) => Math.abs(window.kappa));
    const x = max(windows, (window) => window.theta);
    return steepest && x !== undefined
      ? [{ x, y: -Math.abs(steepest.kappa), timeS: centreOf(steepest) }]
      : [];
  });
  const boundary: Plane['boundary'] =
    kappa === null || theta === null
      ? undefined
      : { label: 'Thresholds', lines: (xs, ys) => [xs.map((x) => [x, -kappa]), ys.map((y) => [theta, y])] };
  return [
    planeFigure(
      {
        id: 'complexity-paths',
        title: 'Paths of typical subjects',
        caption:
          'Helgason et al., Fig. 4, top. Each has its group’s median score; the solid symbol is the last window.',
      },
      { ...windowPlane(results, typical, values.radius), joined: true },
    ),
    planeFigure(
      {
        id: 'complexity-windows',
        title: 'All windows',
        caption: `Helgason et al., Fig. 4, middle. The last ${values.span} min; solid symbols are last windows. Beyond the ellipse lies the warning zone.`,
      },
      windowPlane(results, groups, values.radius),
    ),
    planeFigure(
      {
        id: 'complexity-extremes',
        title: 'Each subject’s extremes',
        caption:
          'Helgason et al., Fig. 4, bottom. The lines are the thresholds that just catch every case; AND flags the lower right corner.',
      },
      { x: `Largest ${AXES.x}`, y: `Steepest ${AXES.y}`, groups: extremes, boundary },
    ),
  ];
}

/** The subjects' scores, and the boundary that just catches every case, for any shape of the ellipse. */
class Ellipses {
  readonly windows: ScoredWindow[][];

  constructor(
    private readonly subjects: AnalysedSubject[],
    values: ComplexityValues,
  ) {
    this.windows = subjects.map((subject) => scoredWindowsOf(subject, values));
  }

  scores(rho: number): (number | null)[] {
    return this.windows.map(
      (windows) => max(windows, ({ kappa, theta }) => ellipseScore(kappa, theta, rho)) ?? null,
    );
  }

  ideal(rho: number): RocPoint {
    return bestPoint(rocCurve(byGroup(this.subjects, this.scores(rho))), 'full-sensitivity');
  }
}

function shapeFigures(results: Results, ellipses: Ellipses, rhos: number[]): Figure[] {
  const [figo] = benchmarks(results);
  const specificity = figo?.performance?.specificity?.value;
  const sweep = range(0, 3.01, 0.075).map((exponent) => ({
    x: 10 ** exponent,
    value: ellipses.ideal(10 ** exponent).fpr,
  }));
  return [
    subjectRoc(
      {
        id: 'complexity-roc',
        title: 'ROC curves by ellipse shape',
        caption: 'Helgason et al., Fig. 5, left. r varies along each curve; the legend gives its AUC.',
      },
      results.subjects,
      [...new Set([10, ...rhos])].map((rho) => ({ label: `ρ = ${rho}`, values: ellipses.scores(rho) })),
    ),
    curvesFigure(
      {
        id: 'complexity-false-positives',
        title: 'False positives at 100% sensitivity',
        caption:
          'Helgason et al., Fig. 5, right. r is picked afresh for each ρ on these same subjects, so the curve is optimistic. FIGO need not catch every case.',
      },
      {
        x: {
          name: 'Ellipse shape ρ',
          options: { ...ticksAt([1, 10, 100, 1000]), type: 'log', min: 1, max: 1000 },
        },
        y: { name: 'False-positive rate', options: SHARE },
        curves: [{ label: 'Ellipse', points: sweep }],
        guides:
          specificity === undefined
            ? []
            : [{ axis: 'y', value: 1 - specificity, label: figo.rule.label, position: 'insideStartBottom' }],
      },
    ),
  ];
}

function alarmTables(results: Results, ellipses: Ellipses, rhos: number[]): Block[] {
  const cases = results.subjects.flatMap((subject, i) =>
    subject.group === 'case' && ellipses.windows[i].length > 0
      ? { ...subject, windows: ellipses.windows[i] }
      : [],
  );
  const alarmsAt = (rho: number): [ScoredWindow | undefined, ScoredWindow | undefined][] => {
    const { threshold } = ellipses.ideal(rho);
    return cases.map(({ windows }) => [
      peakWindow(windows, rho),
      windows.find(({ kappa, theta }) => ellipseScore(kappa, theta, rho) > threshold),
    ]);
  };
  const alarms = rhos.map(alarmsAt);
  const falseAlarms = (rho: number): string => {
    const { fp, tn } = ellipses.ideal(rho);
    return `${fp} of ${fp + tn} controls`;
  };
  const leads = range((max(cases, ({ windows }) => windows[0].windowsBeforeEnd) ?? 0) + 1);
  const shares = {
    id: 'complexity-alarm-times',
    title: 'Alarm times',
    caption: `Helgason et al., Table II: the share of the ${cases.length} cases by M − m*, the windows from the alarm to the last window, on the boundary that catches them all. That boundary also flags ${rhos.map((rho) => `${falseAlarms(rho)} at ρ = ${rho}`).join(', ')}; an early alarm is worth little where most controls get one too. The furthest window is known only in hindsight; the first crossing could be known at the bedside.`,
    columns: [...columns('text', 'Alarm'), ...columns('percent', ...leads.map(String), 'Controls flagged')],
    rows: ['Furthest window', 'First crossing'].flatMap((name, kind) =>
      rhos.map((rho, i) => [
        `${name}, ρ = ${rho}`,
        ...leads.map(
          (lead) => alarms[i].filter((alarm) => alarm[kind]?.windowsBeforeEnd === lead).length / cases.length,
        ),
        ellipses.ideal(rho).fpr,
      ]),
    ),
  };
  const { rho } = valuesIn(results);
  const own = alarms[rhos.indexOf(rho)];
  const each = {
    id: 'complexity-alarms',
    title: 'Each case’s alarm',
    caption: `At ρ = ${rho}, on the boundary that catches every case and flags ${falseAlarms(rho)}. Times run from the end of the window to birth, or to the end of the trace where the time of birth is not known.`,
    columns: [
      ...columns('text', 'Recording'),
      ...columns('number', 'Score'),
      ...columns('count', 'Furthest window (min before the end)', 'First crossing (min before the end)'),
    ],
    rows: cases.map((subject, i) => [
      subject.id,
      own[i][0]?.score ?? null,
      ...own[i].map((window) => (window ? Math.max(0, birthOrEndS(subject) - window.end) / 60 : null)),
    ]),
    picks: cases.map(({ id }, i) => ({ recording: id, timeS: own[i][0] && centreOf(own[i][0]) })),
  };
  return [{ table: shares }, { table: each }];
}

export function complexityBlocks(results: Results): Block[] {
  const { subjects } = results;
  const values = valuesIn(results);
  const outcomes = outcomesOfMethod(results, 'complexity');
  const [ellipse, ...extremes] = ['ellipse', 'kappa', 'theta'].map((key) =>
    outcomeNamed(results, `complexity.${key}`),
  );
  const ellipses = new Ellipses(subjects, values);
  const rhos = [...new Set([...TABLED_RHOS, values.rho])].sort((a, b) => a - b);
  const comparable = !ellipse.scored.problem;
  const preset = [
    'Complexity ellipse, r as set',
    'fixed',
    values.radius,
    ...performanceCells(performanceAt(subjects, ellipse, values.radius)),
  ];
  return [
    ...scoreTable('complexity', outcomes, results),
    ...figureBlocks(results, () => [
      ...planeFigures(results),
      ...(comparable ? shapeFigures(results, ellipses, rhos) : []),
    ]),
    ...performanceTable('complexity', 'Helgason et al., Section IV-C.', [
      ...performanceRows(benchmarks(results)),
      ...(comparable ? [preset] : []),
      ...performanceRows(outcomes),
    ]),
    ...groupTests(
      { id: 'complexity', source: 'Helgason et al., Section IV-C.', twoGroups: 'Kruskal–Wallis' },
      subjects,
      extremes.map((outcome) => ({ label: outcome.rule.label, scoreOf: scoreLookup(subjects, outcome) })),
    ),
    ...(comparable ? alarmTables(results, ellipses, rhos) : []),
    ...lossTable('complexity', outcomes),
  ];
}
