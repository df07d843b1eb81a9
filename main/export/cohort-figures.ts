import type { MessagePort } from 'node:worker_threads';
import { sectionsOf } from '#shared/cohort/sections/index';
import type { Provenance } from '#shared/export/content';
import type { Document } from '#shared/export/document';
import { PRINT } from '#shared/export/drawing';
import { flowChart } from '#shared/export/flow-chart';
import type { ExportOptions } from '#shared/export/options';
import { reportOf, type DrawnSection } from '#shared/export/report';
import { builtSections } from '#shared/export/tables/statistics';
import type { Evaluation } from '#shared/scores/evaluation';
import type { DrawnFigures } from './figure-set';
import { printing } from './printing';
import { sentSections } from './shared-sections';

interface CohortFiguresInput {
  study: string;
  evaluation: Evaluation;
  provenance: Provenance;
  options: ExportOptions;
  toTables: MessagePort;
}

/** Every figure of the Cohort view, and the report that holds them. */
export function cohortFigures({
  study,
  evaluation,
  provenance,
  options,
  toTables,
}: CohortFiguresInput): DrawnFigures & { report: Document } {
  const built = sentSections(toTables, () => builtSections(sectionsOf(evaluation)));
  const { FigureSet, textWidth } = printing();
  const figures = new FigureSet('figures', options, provenance);
  const flow = figures.add(flowChart(evaluation, provenance, (text) => textWidth(text, PRINT.fontSize)));
  const sections = built.map(({ title, blocks }): DrawnSection => ({
    title,
    blocks: blocks.map((block) => {
      if (!('figure' in block)) return block;
      const drawing = figures.draw(block.figure);
      const { inBody } = block;
      return typeof drawing === 'string'
        ? { note: `${block.figure.title}: ${drawing}`, inBody }
        : { drawing, inBody };
    }),
  }));
  sections[1].blocks.unshift({ drawing: flow, inBody: true });
  return { ...figures.finish(), report: reportOf(study, evaluation, sections, provenance) };
}
