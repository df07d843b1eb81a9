import { tickStep } from 'd3-array';
import { boxFigure } from '#shared/figures/cohort/boxes';
import { limitsOf } from '#shared/figures/cohort/frame';
import type { Figure, Handle } from '#shared/figures/figure';
import { plottedGroups } from '../analysed-subject';
import type { Outcome } from '../outcome';
import { byGroup } from '../scoring';
import { ellipseFigure } from './complexity';
import { discriminantFigure } from './pleaders';
import { boxGroups, candidateOf, scoreLookup, subjectRoc } from './plotting';
import { mediansFigure } from './scattering';
import type { Results } from './section';

const PLANES = new Map([
  ['complexity.ellipse', ellipseFigure],
  ['scattering.domain', mediansFigure],
  ['pleaders.fisher', discriminantFigure],
]);

export function thresholdHandle({ subjects }: Results, { values }: Outcome, threshold: number): Handle {
  const { cases, controls } = byGroup(subjects, values);
  const { min, max } = limitsOf([...cases, ...controls]);
  return {
    id: 'threshold',
    label: 'Threshold',
    axis: 'y',
    value: threshold,
    min,
    max,
    step: tickStep(min, max, 300),
  };
}

/** A rule at any threshold: its scores with the line to drag, its ROC curve, and its plane where it has one. */
export function thresholdFigures(results: Results, outcome: Outcome, threshold: number): Figure[] {
  const { subjects } = results;
  const { name, label, direction } = outcome.rule;
  const id = name.replace(/\W/g, '-').toLowerCase();
  const scores = boxFigure(
    {
      id: `${id}-threshold`,
      title: `${label} by group`,
      caption: `A subject ${direction > 0 ? 'above' : 'below'} the line is flagged.`,
    },
    label,
    boxGroups(plottedGroups(subjects), scoreLookup(subjects, outcome)),
    threshold,
  );
  const roc = subjectRoc(
    { id: `${id}-roc`, title: 'ROC curve', caption: 'Apparent. The symbol marks the threshold.' },
    subjects,
    [{ ...candidateOf(outcome), threshold }],
  );
  const plane = PLANES.get(name)?.(results, threshold);
  return [
    { ...scores, handles: [thresholdHandle(results, outcome, threshold)] },
    roc,
    ...(plane ? [plane] : []),
  ];
}
