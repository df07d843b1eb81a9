import * as z from 'zod';
import type { Missing } from '#shared/reasons/reason';
import type { Criterion } from '#shared/statistics/roc';
import type { AnalysedSubject } from './analysed-subject';

export interface Score {
  value: number;
  /** The centre of the window that decided it. */
  timeS?: number;
  /** Where several windows decided it, their mean measured share. */
  measured?: number;
}

export interface Example<Input> {
  subject: AnalysedSubject;
  input: Input;
}

/**
 * A score for each subject and a way to choose its threshold. `read` sees one subject alone; whatever is
 * learnt from several belongs in `fit`, which cross-validation repeats inside every fold.
 */
export interface Rule<Input = unknown, Fitted = unknown> {
  /** `method.score`: its name in `evaluate`, in exported columns and in saved rules. */
  name: string;
  label: string;
  /** How a subject's score is made, in one sentence. */
  definition: string;
  /** Absent for the papers' own rules. A `reference` says nothing of the fetus, and shows what the recording alone gives away. */
  role?: 'feature' | 'reference' | 'model';
  /** The features of its method that it reads, whose loss limits say when it is unreliable. */
  features?: string[];
  /** −1 where the source expects lower values in cases. */
  direction: 1 | -1;
  /** True where no source expects either. The direction is then fitted with the threshold. */
  twoSided?: boolean;
  /** How the threshold is picked from the training subjects, or its fixed value. */
  threshold: Criterion | number;
  /** True for the rules that stand for their method when methods are compared. */
  headline?: boolean;
  /** True for the clinicians' own reading, which the other rules are set against. It is never fitted or saved. */
  benchmark?: boolean;
  /** True where `fit` needs the groups. Any other rule still scores a study that has none. */
  learnsOutcome?: boolean;
  /** The fewest cases, and controls, that it can be fitted on, where it needs more than other rules. */
  fewest?: number;
  /** Checks what `fit` returned, once it has been through a file. */
  schema: z.ZodType<Fitted>;
  read(subject: AnalysedSubject): Input | Missing;
  fit(examples: readonly Example<Input>[]): Fitted | Missing;
  score(input: Input, fitted: Fitted): Score;
  /** Where each window has a score of its own, these in the order of the method's windows. */
  byWindow?(subject: AnalysedSubject, fitted: Fitted): (number | null)[];
}

/** The parts of a rule whose score is read straight from the subject. */
export const UNFITTED = { schema: z.null(), fit: () => null, score: (score: Score) => score };

export function inputsOf<Input>(examples: readonly Example<Input>[], group: 'case' | 'control'): Input[] {
  return examples.filter(({ subject }) => subject.group === group).map(({ input }) => input);
}

export function methodOfRule({ name }: Pick<Rule, 'name'>): string {
  const dot = name.indexOf('.');
  return dot < 0 ? name : name.slice(0, dot);
}
