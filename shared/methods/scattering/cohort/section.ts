import { max, mean, median, range } from 'd3-array';
import { boxFigure } from '#shared/figures/cohort/boxes';
import { curvesFigure } from '#shared/figures/cohort/curves';
import type { XY } from '#shared/figures/cohort/frame';
import { planeFigure, type Plane, type PlanePoint } from '#shared/figures/cohort/plane';
import type { Figure } from '#shared/figures/figure';
import { formatNumber } from '#shared/format';
import { valuesOf } from '#shared/parameters/spec';
import { inWords } from '#shared/reasons/in-words';
import {
  figoGroups,
  outcomeGroups,
  plottedGroups,
  windowsOf,
  type AnalysedSubject,
  type NamedGroup,
} from '#shared/scores/analysed-subject';
import { byGroup } from '#shared/scores/scoring';
import {
  averagedGroups,
  boxGroups,
  candidateOf,
  planeGroups,
  subjectRoc,
  typicalSubjects,
} from '#shared/sections/plotting';
import { columns } from '#shared/sections/result-table';
import {
  benchmarks,
  groupTests,
  lossTable,
  performanceRows,
  performanceTable,
  scoreTable,
} from '#shared/sections/rule-tables';
import {
  figureBlocks,
  onceComplete,
  outcomeNamed,
  outcomesOfMethod,
  type Block,
  type Results,
} from '#shared/sections/section';
import { centreOf } from '#shared/signal/windows';
import { confusionAt, mccOf } from '#shared/statistics/confusion';
import { bestPoint, rocCurve } from '#shared/statistics/roc';
import { meanInterval } from '#shared/statistics/summary';
import { exponentsOf, levelCurve, subjectScore, usableExponents, windowScore } from '../healthy-domain';
import { scatteringParameters, type ScatteringValues } from '../parameters';
import { scatteringDiagrams } from './diagrams';
import { domainSchema, lastMedian, type Domain } from './rules';

/** The paper goes as far. */
const LARGEST_K = 41;
/** The paper counts the windows outside the domain among this many last ones. */
const LAST_WINDOWS = 7;

const valuesIn = ({ settings }: Results): ScatteringValues =>
  valuesOf(scatteringParameters, settings.overrides);
const exponentsIn = (subject: AnalysedSubject) => usableExponents(windowsOf(subject, 'scattering'));

function domainIn(results: Results): Domain | undefined {
  return domainSchema.safeParse(outcomeNamed(results, 'scattering.domain').scored.fitted).data;
}

function windowPoints(subject: AnalysedSubject): Omit<PlanePoint, 'recording'>[] {
  return windowsOf(subject, 'scattering').flatMap((window) => {
    const point = exponentsOf(window);
    return point ? { x: point[0], y: point[1], timeS: centreOf(window) } : [];
  });
}

function domainPlane(results: Results, level: number | null, groups: Plane['groups']): Plane {
  const domain = domainIn(results);
  const plane = { x: 'z1', y: 'z2(2)', groups };
  if (!domain || level === null) return plane;
  const arc = levelCurve(domain, Math.max(0, level));
  const lines = ([, right]: XY, [, top]: XY): XY[][] => [
    [
      [Math.max(right, arc[0][0]), domain.mean[1]],
      ...arc,
      [domain.mean[0], Math.max(top, arc[arc.length - 1][1])],
    ],
  ];
  return {
    ...plane,
    boundary: { label: `Domain, level ${formatNumber(level)}`, lines },
    include: [domain.mean],
  };
}

/** Each subject's median position, against the domain at that `level`. */
export function mediansFigure(results: Results, level: number | null): Figure {
  const { K } = valuesIn(results);
  const groups = plottedGroups(results.subjects);
  const falsePositives = groups.find(({ key }) => key === 'FIGO-FP')?.subjects ?? [];
  const named = falsePositives.length <= 20 && falsePositives.every(({ id }) => id.length <= 6);
  const points = planeGroups(groups, (subject) => {
    const last = windowPoints(subject).slice(-K);
    const [x, y] = [median(last, (point) => point.x), median(last, (point) => point.y)];
    const label = named && subject.figoGroup === 'FIGO-FP' ? subject.id : undefined;
    return x === undefined || y === undefined ? [] : [{ x, y, timeS: last.at(-1)?.timeS, label }];
  });
  return planeFigure(
    {
      id: 'scattering-medians',
      title: `Medians of the last ${K} windows`,
      caption:
        'Chudáček et al., Fig. 3, middle. The Healthy Domain lies below and left of the line. The verdict is a vote of the windows, so a median near the line can fall on its other side.',
    },
    domainPlane(results, level, points),
  );
}

function planeFigures(results: Results): Figure[] {
  const { subjects } = results;
  const [domain, z1] = ['domain', 'z1'].map((key) => outcomeNamed(results, `scattering.${key}`));
  const level = domain.scored.threshold;
  const pathOf = (subject: AnalysedSubject) =>
    windowPoints(subject).map((point, i, { length }) => ({ ...point, faint: i < length - 1 }));
  return [
    planeFigure(
      {
        id: 'scattering-windows',
        title: 'All windows',
        caption: 'Chudáček et al., Fig. 3, left. Solid symbols are last windows.',
      },
      domainPlane(results, level, planeGroups(plottedGroups(subjects), pathOf)),
    ),
    mediansFigure(results, level),
    subjectRoc(
      {
        id: 'scattering-roc',
        title: 'Healthy Domain against z1 alone',
        caption:
          'Chudáček et al., Fig. 3, right; apparent. The symbols mark the largest MCC, and the legend gives each AUC.',
      },
      subjects,
      [domain, z1].map(candidateOf),
    ),
    planeFigure(
      {
        id: 'scattering-paths',
        title: 'Paths of typical subjects',
        caption:
          'Chudáček et al., Fig. 4. Each has its group’s median score; the solid symbol is the last window.',
      },
      {
        ...domainPlane(
          results,
          level,
          planeGroups(typicalSubjects(subjects, level === null ? z1 : domain), pathOf),
        ),
        joined: true,
      },
    ),
  ];
}

function figuresAgainstK(results: Results, domain: Domain, level: number): Figure[] {
  const { subjects } = results;
  const { K } = valuesIn(results);
  const exponents = subjects.map(exponentsIn);
  const scoresAt = (count: number): (number | null)[] =>
    exponents.map((points) => subjectScore(domain, points, count));
  const most = Math.max(K, Math.min(LARGEST_K, max(exponents, ({ length }) => length) ?? 1));
  const confusions = range(1, most + 1, 2).map((x) => ({
    x,
    ...confusionAt(byGroup(subjects, scoresAt(x)), level),
  }));
  const drawn = [...new Set([1, 3, 5, 11, K])].filter((count) => count <= most).sort((a, b) => a - b);
  return [
    subjectRoc(
      {
        id: 'scattering-roc-by-k',
        title: 'ROC curves by K',
        caption: 'Chudáček et al., Fig. 5, left; apparent. The symbols mark each curve’s largest MCC.',
      },
      subjects,
      drawn.map((count) => {
        const values = scoresAt(count);
        return {
          label: `K = ${count}`,
          values,
          threshold: bestPoint(rocCurve(byGroup(subjects, values)), 'mcc').threshold,
        };
      }),
    ),
    curvesFigure(
      {
        id: 'scattering-performance-by-k',
        title: 'Performance against K',
        caption: `Chudáček et al., Fig. 5, right; apparent. The domain stays as chosen for K = ${K}. A subject with fewer windows votes with all it has.`,
      },
      {
        x: { name: 'Last windows that vote, K', options: { min: 0, minInterval: 1 } },
        y: { name: 'Performance', options: { max: 1, scale: false } },
        symbols: true,
        curves: [
          { label: 'Sensitivity', points: confusions.map(({ x, tp, fn }) => ({ x, value: tp / (tp + fn) })) },
          { label: 'Specificity', points: confusions.map(({ x, tn, fp }) => ({ x, value: tn / (tn + fp) })) },
          {
            label: 'MCC',
            points: confusions.map((confusion) => ({ x: confusion.x, value: mccOf(confusion) })),
          },
        ],
      },
    ),
  ];
}

function timeOutside(groups: NamedGroup[], domain: Domain, level: number): Block {
  const summary = (values: number[], most: number) => {
    const found = meanInterval(values);
    return found
      ? { ...found, low: Math.max(0, found.low), high: Math.min(most, found.high) }
      : (mean(values) ?? null);
  };
  const rows = groups.map(({ label, subjects }) => {
    const outside = subjects
      .map((subject) => exponentsIn(subject).map((point) => windowScore(domain, point) > level))
      .filter(({ length }) => length > 0);
    const count = (windows: boolean[]): number => windows.filter(Boolean).length;
    return [
      label,
      outside.length,
      summary(
        outside.map((windows) => count(windows) / windows.length),
        1,
      ),
      summary(
        outside.map((windows) => count(windows.slice(-LAST_WINDOWS))),
        LAST_WINDOWS,
      ),
    ];
  });
  return {
    table: {
      id: 'scattering-time-outside',
      title: 'Time outside the Healthy Domain',
      caption: 'Chudáček et al., Section IV-C; apparent. Means over subjects, with 95% intervals.',
      columns: [
        ...columns('text', 'Group'),
        ...columns('count', 'Subjects'),
        ...columns('percent', 'Usable windows outside'),
        ...columns('decimal', `Outside, of the last ${LAST_WINDOWS}`),
      ],
      rows,
    },
  };
}

export function scatteringBlocks(results: Results): Block[] {
  const { subjects } = results;
  const values = valuesIn(results);
  const outcomes = outcomesOfMethod(results, 'scattering');
  const [domain, level] = [domainIn(results), outcomeNamed(results, 'scattering.domain').scored.threshold];
  const fitted = domain && level !== null;
  const groups = [...figoGroups(subjects), ...outcomeGroups(subjects)];
  const features = [['z1', 'z1'], ...values.z2Octaves.map((j1) => [`z2_${j1}`, `z2(${j1})`])].map(
    ([key, label]) => ({
      key,
      label,
      scoreOf: (subject: AnalysedSubject) => lastMedian(subject, key, values.K),
    }),
  );
  const boxes = (): Figure[] =>
    features.map(({ key, label, scoreOf }) =>
      boxFigure(
        {
          id: `scattering-box-${key.replace('_', '-')}`,
          title: `${label} by group`,
          caption: `Chudáček et al., Fig. 2. One point a subject: the median of its last ${values.K} usable windows.`,
        },
        label,
        boxGroups(groups, scoreOf),
      ),
    );
  const figures = (): Figure[] => [
    ...scatteringDiagrams(averagedGroups(subjects), values).map((figure) => onceComplete(results, figure)),
    ...boxes(),
    ...planeFigures(results),
    ...(fitted ? figuresAgainstK(results, domain, level) : []),
  ];
  const caveats = new Set(
    subjects
      .flatMap(({ group, results }) => (group && results.scattering?.notes) || [])
      .map((note) => inWords(note)),
  );
  const reference = fitted
    ? [
        `The Healthy Domain is fitted to all windows of the ${domain.reference === 'controls' ? 'controls, as there are too few FIGO-TN subjects' : 'FIGO-TN group'}: mean z1 ${formatNumber(domain.mean[0])}, mean z2(2) ${formatNumber(domain.mean[1])}.`,
      ]
    : [];
  const note = [...reference, ...caveats].join(' ');
  return [
    ...scoreTable('scattering', outcomes, results),
    ...(note ? [{ note }] : []),
    ...figureBlocks(results, figures),
    ...groupTests(
      { id: 'scattering', source: 'Chudáček et al., Table I.', twoGroups: 'Rank-sum' },
      subjects,
      features,
    ),
    ...performanceTable(
      'scattering',
      'Chudáček et al., Table II.',
      performanceRows([...benchmarks(results), ...outcomes]),
    ),
    ...(fitted ? [timeOutside(groups, domain, level)] : []),
    ...lossTable('scattering', outcomes),
  ];
}
