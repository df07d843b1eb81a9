import { range, sort } from 'd3-array';
import { curvesFigure, ticksAt } from '#shared/figures/cohort/curves';
import type { XY } from '#shared/figures/cohort/frame';
import { planeFigure } from '#shared/figures/cohort/plane';
import type { Figure } from '#shared/figures/figure';
import { valuesOf, type NumberList } from '#shared/parameters/spec';
import { isMissing } from '#shared/reasons/reason';
import {
  outcomeGroups,
  plottedGroups,
  windowsOf,
  type AnalysedSubject,
} from '#shared/scores/analysed-subject';
import { byGroup, FEWEST_PER_GROUP, tooFew, valueOf } from '#shared/scores/scoring';
import {
  candidateOf,
  fairCandidate,
  planeGroups,
  subjectRoc,
  typicalSubjects,
} from '#shared/sections/plotting';
import { columns } from '#shared/sections/result-table';
import {
  benchmarks,
  lossTable,
  performanceRows,
  performanceTable,
  planText,
  scoreTable,
} from '#shared/sections/rule-tables';
import {
  figureBlocks,
  outcomeNamed,
  outcomesOfMethod,
  type Block,
  type Results,
} from '#shared/sections/section';
import { aucInterval, aucOf } from '#shared/statistics/auc';
import { holm } from '#shared/statistics/holm';
import { kruskalWallis } from '#shared/statistics/rank-tests';
import { meanInterval } from '#shared/statistics/summary';
import { builtInNumber } from '#shared/study/clinical-values';
import { featureKey, pLabel, pValue } from '../coefficients';
import { pleadersParameters, type PleadersValues } from '../parameters';
import { parabolaOf } from '../spectrum';
import { cumulantOf, discriminantSchema, ruleP } from './rules';

const CUMULANTS = ['c1', 'c2'] as const;
type Cumulant = (typeof CUMULANTS)[number];

const valuesIn = ({ settings }: Results): PleadersValues => valuesOf(pleadersParameters, settings.overrides);

function cumulants(
  subjects: readonly AnalysedSubject[],
  key: Cumulant,
  p: NumberList[number],
): (number | null)[] {
  return subjects.map((subject) => valueOf(cumulantOf(subject, key, p)));
}

const known = (values: (number | null)[]): number[] => values.filter((value) => value !== null);

/** The subjects in the (c1, c2) plane, with the line on which the discriminant equals `threshold`. */
export function discriminantFigure(results: Results, threshold: number | null): Figure {
  const p = ruleP(valuesIn(results));
  const fit = discriminantSchema.safeParse(outcomeNamed(results, 'pleaders.fisher').scored.fitted).data;
  const line = (xs: XY, ys: XY): XY[][] => {
    const [[a, b], level] = [fit?.weights ?? [1, 0], (threshold ?? 0) - (fit?.offset ?? 0)];
    const isSteep = Math.abs(a * (xs[1] - xs[0])) > Math.abs(b * (ys[1] - ys[0]));
    return [isSteep ? ys.map((y) => [(level - b * y) / a, y]) : xs.map((x) => [x, (level - a * x) / b])];
  };
  return planeFigure(
    {
      id: 'pleaders-discriminant',
      title: `Fisher’s discriminant, p = ${pLabel(p)}`,
      caption: 'Leonarduzzi et al., Fig. 4, left; fitted on all subjects.',
    },
    {
      x: 'c1',
      y: 'c2',
      groups: planeGroups(plottedGroups(results.subjects), (subject) => {
        const [c1, c2] = CUMULANTS.map((key) => cumulantOf(subject, key, p));
        return isMissing(c1) || isMissing(c2) ? [] : [{ x: c1.value, y: c2.value, timeS: c1.timeS }];
      }),
      boundary: fit && threshold !== null ? { label: 'Threshold', lines: line } : undefined,
    },
  );
}

function spectrumFigures(results: Results, ps: NumberList): Figure[] {
  const { subjects } = results;
  const c1 = outcomeNamed(results, `pleaders.${featureKey('c1', ruleP(valuesIn(results)))}`);
  return typicalSubjects(subjects, c1, outcomeGroups(subjects)).map(({ key, subjects: typical }) =>
    curvesFigure(
      {
        id: `pleaders-spectra-${key}`,
        title: `Spectra of a typical ${key}`,
        caption: `Leonarduzzi et al., Fig. 1: the parabola of c1 and c2 for ${typical[0].id}, which has its group’s median c1. A p with c2 ≥ 0 has none.`,
      },
      {
        x: { name: 'Regularity h' },
        y: { name: 'D(h)', options: { min: 0, max: 1 } },
        curves: ps.map((p) => {
          const [[centre], [c2]] = CUMULANTS.map((cumulant) => cumulants(typical, cumulant, p));
          const parabola = centre === null || c2 === null ? [] : parabolaOf(centre, c2);
          return { label: `p = ${pLabel(p)}`, points: parabola.map(([x, value]) => ({ x, value })) };
        }),
      },
      `${typical[0].id}, which has its group’s median c1, has c2 ≥ 0 for every p, and so no parabola.`,
    ),
  );
}

function figuresByP({ subjects }: Results, ps: NumberList): Figure[] {
  const means = CUMULANTS.map((key) =>
    curvesFigure(
      {
        id: `pleaders-${key}-by-p`,
        title: `${key} against p`,
        caption: 'Leonarduzzi et al., Fig. 2. Group means with 95% intervals.',
      },
      {
        x: { name: 'p', options: ticksAt(range(ps.length), (at) => pLabel(ps[at])) },
        y: { name: key },
        symbols: true,
        curves: outcomeGroups(subjects).map((group) => ({
          label: group.label,
          group: group.key,
          points: ps.map((p, x) => ({
            x,
            ...(meanInterval(known(cumulants(group.subjects, key, p))) ?? { value: null }),
          })),
        })),
      },
    ),
  );
  const rocs = CUMULANTS.map((key) =>
    subjectRoc(
      {
        id: `pleaders-roc-${key}`,
        title: `ROC curves of ${key}`,
        caption: 'Leonarduzzi et al., Fig. 3. The legend gives each AUC.',
      },
      subjects,
      ps.map((p) => ({ label: `p = ${pLabel(p)}`, values: cumulants(subjects, key, p) })),
    ),
  );
  return [...means, ...rocs];
}

function tablesByP({ subjects }: Results, ps: NumberList): Block[] {
  const tests = outcomeGroups(subjects).flatMap((group) =>
    CUMULANTS.map((key) => {
      const samples = ps.map((p) => known(cumulants(group.subjects, key, p)));
      const enough = ps.length > 1 && samples.every(({ length }) => length >= FEWEST_PER_GROUP);
      return { cells: [group.label, key, samples[0].length], test: enough ? kruskalWallis(samples) : null };
    }),
  );
  const adjusted = holm(tests.map(({ test }) => test?.p ?? null));
  const dependence = {
    id: 'pleaders-dependence',
    title: 'Dependence on p',
    caption: `Leonarduzzi et al., Table 1: Kruskal–Wallis tests across the values of p, which need two of these and ${FEWEST_PER_GROUP} subjects. As in the paper they ignore that each p is measured on the same subjects, which makes them conservative.`,
    columns: [
      ...columns('text', 'Group', 'Feature'),
      ...columns('count', 'Subjects'),
      ...columns('number', 'H'),
      ...columns('p', 'p-value', 'p-value, Holm'),
    ],
    rows: tests.map(({ cells, test }, i) => [
      ...cells,
      test?.statistic ?? null,
      test?.p ?? null,
      adjusted[i],
    ]),
  };
  const aucs = {
    id: 'pleaders-auc',
    title: 'AUC for each p',
    caption: `Leonarduzzi et al., Table 2, with DeLong’s 95% intervals; not flipped. An AUC needs ${FEWEST_PER_GROUP} cases and ${FEWEST_PER_GROUP} controls.`,
    columns: [...columns('text', 'p'), ...columns('decimal', ...CUMULANTS)],
    rows: ps.map((p) => [
      pLabel(p),
      ...CUMULANTS.map((key) => {
        const scores = byGroup(subjects, cumulants(subjects, key, p));
        return tooFew(scores.cases.length, scores.controls.length) ? null : aucInterval(aucOf(scores));
      }),
    ]),
  };
  return [{ table: dependence }, { table: aucs }];
}

function notes(results: Results): string {
  const members = results.subjects.filter(({ group }) => group);
  const short = members.filter(
    ({ clinical }) => (builtInNumber(clinical, 'second_stage_min') ?? Infinity) < 10,
  ).length;
  const warned = members.filter((subject) => windowsOf(subject, 'pleaders').at(-1)?.warnings?.length).length;
  const folds = outcomeNamed(results, 'pleaders.fisher').validated?.foldAuc;
  return [
    folds &&
      `Over the single folds (${planText(results)}) the discriminant’s AUC is ${folds.mean.toFixed(2)} ± ${folds.sd.toFixed(2)}.`,
    short < members.length &&
      `The paper keeps only labours whose second stage is shorter than 10 min; a second stage that short is known of ${short} of these ${members.length}.`,
    warned > 0 &&
      `η(p) ≤ 0 for some p in ${warned} of the subjects, which are kept; a larger γ would mend it.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function pleadersBlocks(results: Results): Block[] {
  const ps = sort(valuesIn(results).p, pValue);
  const outcomes = outcomesOfMethod(results, 'pleaders');
  const [fisher, ...single] = outcomes;
  const heldOut = fairCandidate(fisher).map((candidate) => ({
    ...candidate,
    label: 'Discriminant, held out',
  }));
  const figures = (): Figure[] => [
    ...spectrumFigures(results, ps),
    ...figuresByP(results, ps),
    discriminantFigure(results, fisher.scored.threshold),
    subjectRoc(
      {
        id: 'pleaders-roc-joint',
        title: 'c1 and c2 together',
        caption:
          'Leonarduzzi et al., Fig. 4, right. The symbols mark the thresholds, and the legend gives each AUC.',
      },
      results.subjects,
      [...single.map(candidateOf), { ...candidateOf(fisher), label: 'Discriminant, apparent' }, ...heldOut],
    ),
  ];
  const note = notes(results);
  return [
    ...scoreTable('pleaders', outcomes, results),
    ...(note ? [{ note }] : []),
    ...figureBlocks(results, figures),
    ...tablesByP(results, ps),
    ...performanceTable(
      'pleaders',
      'The paper sets no threshold; Youden’s index is Partum’s choice.',
      performanceRows([...benchmarks(results), ...outcomes]),
    ),
    ...lossTable('pleaders', outcomes),
  ];
}
