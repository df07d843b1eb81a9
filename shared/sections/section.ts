import { emptyFigure, type Figure } from '#shared/figures/figure';
import type { Evaluation } from '#shared/scores/evaluation';
import type { Outcome } from '#shared/scores/outcome';
import { methodOfRule } from '#shared/scores/rule';
import type { ResultTable } from './result-table';

interface Note {
  note: string;
  /** What to do about it in the window. A report leaves it out. */
  advice?: string;
  isCaveat?: boolean;
}

/** `inBody` puts it in the body of the report, which is kept short; the rest goes to the appendix. */
export type Block = (Note | { table: ResultTable } | { figure: Figure }) & { inBody?: boolean };

export function inBody(blocks: Block[]): Block[] {
  return blocks.map((block) => ({ ...block, inBody: true }));
}

export interface Section {
  id: string;
  title: string;
  /** In reading order. It is a function so that the view builds only the section that it shows. */
  blocks(): Block[];
}

/** What every section is built from. */
export interface Results extends Evaluation {
  outcomes: Outcome[];
  /** True for text and tables, which may then be spared the work of the figures. */
  tablesOnly?: boolean;
}

/** A section before it has results to show. */
export interface SectionPlan {
  id: string;
  title: string;
  build(results: Results): Block[];
}

export function figureBlocks({ tablesOnly }: Results, figures: () => Figure[]): Block[] {
  return tablesOnly ? [] : figures().map((figure) => ({ figure }));
}

export const PENDING = 'This follows once the cross-validation is done.';

/** Stands in for figures of coefficients, which the quick evaluation does not read. */
export function onceComplete({ crossValidated }: Results, figure: Figure): Figure {
  return crossValidated ? figure : emptyFigure(figure.id, figure.title, PENDING);
}

export function outcomeNamed({ outcomes }: Results, name: string): Outcome {
  const outcome = outcomes.find(({ rule }) => rule.name === name);
  if (!outcome) throw new Error(`There is no rule ${name}.`);
  return outcome;
}

export function outcomesOfMethod({ outcomes }: Results, method: string): Outcome[] {
  return outcomes.filter(({ rule }) => !rule.benchmark && !rule.role && methodOfRule(rule) === method);
}

/** Those that every comparison is set against. */
export function references({ outcomes }: Results): Outcome[] {
  return outcomes.filter(({ rule }) => rule.role === 'reference');
}

/** All but the plain features, which are many. */
export function principalOutcomes({ outcomes }: Results): Outcome[] {
  return outcomes.filter(({ rule }) => rule.role !== 'feature' || rule.headline);
}

export function headlineOutcomes({ outcomes }: Results): Outcome[] {
  return outcomes.filter(({ rule }) => rule.headline);
}

/** The table, or `whyEmpty` in its place where it has no row. */
export function tableOr(whyEmpty: string | null, table: ResultTable): Block[] {
  if (table.rows.length > 0) return [{ table }];
  return whyEmpty === null ? [] : [{ note: `${table.title}: ${whyEmpty}` }];
}
