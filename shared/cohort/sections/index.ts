import { METHODS } from '#shared/catalogue/registry';
import { computedClassInWords } from '#shared/reasons/of-groups';
import { cohortCaveats, isSimulated, type Evaluation } from '#shared/scores/evaluation';
import type { Results, Section, SectionPlan } from '#shared/sections/section';
import { standardSection } from '#shared/sections/standard';
import { periodStamp } from '#shared/signal/period';
import { outcomesOf } from '../outcomes';
import { appliedBlocks } from './applied';
import { comparisonBlocks } from './comparison';
import { covariateBlocks } from './covariates';
import { descriptionBlocks } from './description';
import { featureBlocks } from './features';
import { modelBlocks } from './model';
import { summaryBlocks } from './summary';
import { timingBlocks } from './timing';
import { variantBlocks } from './variants';

export function resultsOf(evaluation: Evaluation): Results {
  return { ...evaluation, outcomes: outcomesOf(evaluation) };
}

/** Adds to a caption what a figure or table must say even when it stands alone. */
export function withCaveats<Item extends { caption?: string }>(item: Item, evaluation: Evaluation): Item {
  const parts = [
    item.caption,
    periodStamp(evaluation.settings.overrides),
    isSimulated(evaluation) && 'Simulated data.',
    cohortCaveats(evaluation),
    evaluation.grouping.figoComputed && `FIGO groups from ${computedClassInWords(evaluation.grouping)}.`,
  ];
  return { ...item, caption: parts.filter(Boolean).join(' ') || undefined };
}

export function sectionPlans(hasSavedRules: boolean): SectionPlan[] {
  const saved: SectionPlan = {
    id: 'applied',
    title: 'Saved rules',
    build: (results) => (results.applied ? appliedBlocks(results, results.applied) : []),
  };
  return [
    { id: 'summary', title: 'Summary', build: summaryBlocks },
    { id: 'cohort', title: 'Subjects', build: descriptionBlocks },
    { id: 'comparison', title: 'Side by side', build: comparisonBlocks },
    { id: 'timing', title: 'Timing', build: timingBlocks },
    { id: 'features', title: 'Features', build: featureBlocks },
    { id: 'covariates', title: 'Covariates', build: covariateBlocks },
    { id: 'variants', title: 'Variants', build: variantBlocks },
    ...METHODS.flatMap((method) => method.sections ?? (method.rules ? standardSection(method) : [])),
    { id: 'model', title: 'Models', build: modelBlocks },
    ...(hasSavedRules ? [saved] : []),
  ];
}

/** Every result in reading order, for the view, the text output and the report. Show `noticesOf` above them. */
export function sectionsOf(evaluation: Evaluation, results = resultsOf(evaluation)): Section[] {
  const section = ({ id, title, build }: SectionPlan): Section => ({
    id,
    title,
    blocks: () =>
      build(results).map((block) => {
        if ('table' in block) return { ...block, table: withCaveats(block.table, evaluation) };
        return 'figure' in block ? { ...block, figure: withCaveats(block.figure, evaluation) } : block;
      }),
  });
  return sectionPlans(evaluation.applied !== null).map(section);
}

/** For those who read only the notes and tables, which need no coefficient either. */
export function tableSectionsOf(evaluation: Evaluation, results = resultsOf(evaluation)): Section[] {
  return sectionsOf(evaluation, { ...results, tablesOnly: true });
}
