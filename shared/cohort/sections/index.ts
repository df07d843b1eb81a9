import { isSimulated, type Evaluation } from '../evaluation';
import { outcomesOf } from '../outcome';
import { appliedBlocks } from './applied';
import { comparisonBlocks } from './comparison';
import { complexityBlocks } from './complexity';
import { descriptionBlocks } from './description';
import { distanceBlocks } from './distance';
import { modelBlocks } from './model';
import { pleadersBlocks } from './pleaders';
import { scatteringBlocks } from './scattering';
import type { Block, Results, Section } from './section';
import { typologyBlocks } from './typology';

export function resultsOf(evaluation: Evaluation): Results {
  return { ...evaluation, outcomes: outcomesOf(evaluation) };
}

/** Adds to a caption what a figure or table must say even when it stands alone. */
export function withCaveats<Item extends { caption?: string }>(item: Item, evaluation: Evaluation): Item {
  const parts = [
    item.caption,
    isSimulated(evaluation) && 'Simulated data.',
    evaluation.grouping.figoComputed && 'FIGO groups from the computed class.',
  ];
  return { ...item, caption: parts.filter(Boolean).join(' ') || undefined };
}

/** Every result in reading order, for the view, the text output and the report. Show `noticesOf` above them. */
export function sectionsOf(evaluation: Evaluation, results = resultsOf(evaluation)): Section[] {
  const section = (id: string, title: string, build: (results: Results) => Block[]): Section => ({
    id,
    title,
    blocks: () =>
      build(results).map((block) => {
        if ('table' in block) return { table: withCaveats(block.table, evaluation) };
        return 'figure' in block ? { figure: withCaveats(block.figure, evaluation) } : block;
      }),
  });
  const { applied } = evaluation;
  return [
    section('cohort', 'Subjects', descriptionBlocks),
    section('comparison', 'Side by side', comparisonBlocks),
    section('complexity', 'Complexity', complexityBlocks),
    section('scattering', 'Scattering', scatteringBlocks),
    section('typology', 'FIGO false positives', typologyBlocks),
    section('pleaders', 'p-leaders', pleadersBlocks),
    section('distance', 'Distance', distanceBlocks),
    section('model', 'Combined model', modelBlocks),
    ...(applied ? [section('applied', 'Saved rules', (given) => appliedBlocks(given, applied))] : []),
  ];
}
