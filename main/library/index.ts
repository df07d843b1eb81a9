// What `import … from 'partum'` gives. Its types are spelt out here, so that nothing inside can change them unnoticed.
import { evaluateStudy } from '#main/cohort/evaluate';
import { listRecordings } from '#main/formats/pairing';
import { readSource } from '#main/formats/read';
import { describeProblem } from '#main/import/read-flags';
import { Workstation } from '#main/workstation/workstation';
import { analyse as analyseSignal } from '#shared/analysis/analyse';
import { prepare } from '#shared/analysis/prepare';
import { reportedResult } from '#shared/analysis/result';
import { requireOverrides } from '#shared/catalogue/overrides';
import { methodById, METHODS } from '#shared/catalogue/registry';
import { allParameters } from '#shared/catalogue/set-file';
import { evaluationJson } from '#shared/cohort/json';
import { UserError } from '#shared/errors';
import { readOptionsSchema } from '#shared/import/options';
import { valuesOf } from '#shared/parameters/spec';
import { inWords } from '#shared/reasons/in-words';
import { planSchema } from '#shared/scores/cross-validation';
import { questionSchema } from '#shared/scores/question';
import { measuredShare, removalsOf } from '#shared/signal/clean';
import { withoutPeriod } from '#shared/signal/period';
import { durationOf } from '#shared/signal/recording';
import { timingOf } from '#shared/study/timing';
import { checked, inputOf, traceOf } from './traces';

/** Seconds from the first sample or beat. */
export interface Span {
  start: number;
  end: number;
}

/** Evenly spaced samples, the first at 0 s. Lost signal is 0 or NaN. */
export interface Channel {
  rateHz: number;
  values: ArrayLike<number>;
}

/** The signals of one labour. The fetal heart is a rate in bpm, or the times of its beats in seconds. */
export interface Trace {
  /** Beats count from the first, unless they come with the `lost` stretches of their ECG. */
  fetal: Channel | { beats: ArrayLike<number>; lost?: Span[] };
  uterine?: Channel;
  /** In bpm. */
  maternal?: Channel;
  /** When the second stage starts, in seconds. */
  secondStageS?: number | null;
  /** From the end of the trace to birth, in seconds. */
  toBirthS?: number | null;
  /** Stretches to leave out of every analysis. */
  exclusions?: Span[];
  /** Stretches to analyse although cleaning would remove them. */
  restored?: Span[];
}

export interface Recording extends Trace {
  id: string;
  /** By field, such as `ph`. */
  clinical: Partial<Record<string, number | string>>;
  simulated: boolean;
  /** What was assumed in reading the file, and what casts doubt on the signal. A study keeps only the latter. */
  warnings: string[];
}

/** Departures from the defaults by `group.key`, as `--set` takes them: `{ 'cleaning.jump': 30 }`. */
export type Parameters = Record<string, number | string | boolean | null | (number | 'inf')[]>;

/** Corrections to what a reader detects. They are the reading flags of `partum import`, in camel case. */
export type ReadOptions = Record<string, string | number>;

export interface CleanTrace {
  /** Of each sample or beat. */
  times: Float64Array;
  /** NaN where the signal was lost or removed. */
  bpm: Float64Array;
  /** The share of the duration that is left, 0 to 1. */
  measured: number;
  /** As `partum clean` lists them, with the trace's own `exclusions` as `excluded`. */
  removed: (Span & {
    cause: 'lost' | 'out-of-range' | 'short-piece' | 'filled' | 'false-signal' | 'excluded';
  })[];
}

export interface Window extends Span {
  /** The share of its samples that were measured, 0 to 1. */
  measured: number;
  /** In place of `features`: why the window was skipped. */
  skipped?: string;
  /** Null where a value cannot be estimated. */
  features?: Record<string, number | null>;
  /** The reason for each null. */
  missing?: Record<string, string>;
  warnings?: string[];
}

/** An entry of `partum features --format json`. */
export interface Result {
  windows: Window[];
  /** From the end of the last usable window to the end of the trace. */
  stopsBeforeEndS: number | null;
  /** Only where less than the whole trace was analysed. */
  period?: Span;
  /** Why there is no window. */
  empty?: string;
  /** Caveats for the whole recording. */
  notes?: string[];
  /** Computed, not anyone's labels. */
  events?: (Span & { kind: string; [measure: string]: unknown })[];
  /** By the guideline, and by the model of a panel of obstetricians. A class that is null is uninterpretable. */
  figo?: {
    class: 'normal' | 'suspicious' | 'pathological' | null;
    criteria: string[];
    panel: 'normal' | 'suspicious' | 'pathological' | null;
    panelScore: number | null;
    panelReasons: string[];
  };
  baseline?: { stepS: number; bpm: (number | null)[] };
}

export interface MethodInfo {
  id: string;
  title: string;
  citation: string;
  /** The default of each of its parameters. */
  parameters: Parameters;
  features: { key: string; label: string; unit: string; description: string }[];
}

/** Each holds for one call. What is absent comes from the study. */
export interface EvaluationOptions {
  /** Who is a case, such as `ph <= 7.05`. */
  caseRule?: string;
  controlRule?: string;
  parameters?: Parameters;
  /** The model's inputs, as `--features` takes them. */
  features?: string[];
  /** Fields to adjust every AUC for. */
  adjust?: string[];
  sweep?: { parameter: string; values: Parameters[string][] };
  folds?: number;
  repeats?: number;
  seed?: number;
}

export interface Score {
  name: string;
  label: string;
  /** Never flipped: under 0.5 means lower in cases. Null where `reason` says why. */
  auc: number | null;
  /** The 95% interval. */
  ci: number[] | null;
  cases: number;
  controls: number;
  reason: string | null;
  [more: string]: unknown;
}

/** What `partum evaluate --format json` prints. */
export interface Evaluation {
  cases: number;
  controls: number;
  /** Caveats that belong with every figure below. */
  notices: string[];
  scores: Score[];
  /** Its `auc` is cross-validated. */
  model?: Score;
  automaticModel?: Score;
  [more: string]: unknown;
}

/** An open study. It is locked against other programs, and keeps the process alive, until it is closed. */
export interface Study {
  /** Of the recordings that are not deleted. */
  ids(): string[];
  recording(id: string): Recording;
  /** With the study's parameters under any given. It is computed and stored if it is lacking. */
  result(id: string, method: string, parameters?: Parameters): Promise<Result>;
  /** Computes what is lacking, then compares cases with controls. */
  evaluate(options?: EvaluationOptions): Promise<Evaluation>;
  close(): Promise<void>;
}

/** The methods, with their default parameters and features. */
export function methods(): MethodInfo[] {
  const defaults = Object.entries(allParameters({}));
  return METHODS.map((method) => ({
    id: method.id,
    title: method.title,
    citation: method.citation,
    parameters: structuredClone(
      Object.fromEntries(defaults.filter(([name]) => name.startsWith(`${method.id}.`))),
    ),
    features: structuredClone(method.features(valuesOf(method))),
  }));
}

/** The recordings in a file, a folder or a zip archive. Rejects with the file and the cause where one cannot be read. */
export async function read(path: string, options: ReadOptions = {}): Promise<Recording[]> {
  const corrections = checked(readOptionsSchema, options, 'The reading options');
  const all: Recording[] = [];
  for (const source of listRecordings([path], corrections)) {
    const { name, recordings, problem } = await readSource(source, corrections);
    if (problem && !problem.passedOver) throw new UserError(describeProblem(name, problem));
    for (const { id, recording, clinical, simulated, warnings } of recordings) {
      all.push({
        id,
        ...traceOf({ recording, ...timingOf(clinical), exclusions: [] }),
        clinical,
        simulated,
        warnings,
      });
    }
  }
  if (all.length === 0) throw new UserError(`There is no recording in ${path}.`);
  return all;
}

/** The whole fetal rate, cleaned as for every method. */
export function clean(trace: Trace, parameters: Parameters = {}): CleanTrace {
  const signal = prepare(inputOf(trace), withoutPeriod(requireOverrides(parameters)));
  return {
    times: signal.times,
    bpm: signal.bpm,
    measured: measuredShare(signal),
    removed: removalsOf(signal),
  };
}

/** Cleans a trace and runs one method on it, on the calling thread. */
export function analyse(trace: Trace, method: string, parameters: Parameters = {}): Result {
  const overrides = requireOverrides(parameters);
  const input = inputOf(trace);
  const { result } = analyseSignal(methodById(method), prepare(input, overrides), overrides);
  return reportedResult(result, durationOf(input.recording));
}

/** `onWarning` hears what the command line would print, such as a recovery; by default it goes to stderr. */
export async function openStudy(
  path: string,
  options: { threads?: number; onWarning?: (message: string) => void } = {},
): Promise<Study> {
  const { threads, onWarning = console.warn } = options;
  const workstation = new Workstation({
    threads,
    scriptAuthor: 'script',
    onEvent: (event) => event.type === 'warning' && onWarning(event.message),
  });
  await workstation.openStudy(path);
  return {
    ids: () => workstation.analyses.inputs.ids(),

    recording(id) {
      const { study, analyses } = workstation;
      const trace = traceOf(analyses.input(id));
      const values = study.rows('clinical', { recording: id }).map(({ field, value }) => [field, value]);
      const [{ simulated, caveats }] = study.rows('recordings', { id });
      const warnings = caveats.map((code) => inWords({ code }));
      return { id, ...trace, clinical: Object.fromEntries(values), simulated, warnings };
    },

    result: (id, method, parameters = {}) =>
      workstation.jobs.run('Analysing', async (job) => {
        const { analyses } = workstation;
        const overrides = analyses.overridesWith(parameters);
        const result = await analyses.computed(id, methodById(method), overrides, job);
        return reportedResult(result, analyses.inputs.get(id).durationS);
      }),

    evaluate: ({ parameters = {}, caseRule, controlRule, features, adjust, sweep, ...given } = {}) =>
      workstation.jobs.run('Evaluating', async (job) => {
        const plan = checked(planSchema.partial().strict(), given, 'The options of an evaluation');
        const asked = checked(questionSchema, { features, adjust, sweep }, 'The options of an evaluation');
        const question = {
          features: features && asked.features,
          adjust: adjust && asked.adjust,
          sweep: sweep && asked.sweep,
        };
        const overrides = workstation.analyses.overridesWith(parameters);
        const evaluation = await evaluateStudy(
          workstation,
          { ...plan, overrides, caseRule, controlRule, question, tablesOnly: true },
          job,
        );
        for (const { recording, method, message } of evaluation.failures)
          onWarning(`${recording}, ${method}: ${message}`);
        return evaluationJson(evaluation);
      }),

    close: () => workstation.close(),
  };
}
