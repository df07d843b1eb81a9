import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job } from '#main/jobs/jobs';
import type { Pool } from '#main/jobs/pool';
import type { StoredAnalysis, Study } from '#main/study/study';
import type { AnalysisFailure, MethodResult, Transform } from '#shared/analysis/result';
import type { AnalysisReport, AnalysisStatus } from '#shared/api/analysis';
import { checkOverrides, requireOverrides } from '#shared/catalogue/overrides';
import { LABELLER, METHODS } from '#shared/catalogue/registry';
import { fromStored } from '#shared/catalogue/stored';
import { CancelledError, messageOf, UserError } from '#shared/errors';
import type { ComputedLabels } from '#shared/labels/computed';
import { memoised } from '#shared/memoised';
import type { Method } from '#shared/methods/method';
import type { Overrides } from '#shared/parameters/spec';
import { inWords } from '#shared/reasons/in-words';
import type { AnalysisInput } from '#shared/signal/clean';
import { COHORT_PARAMETERS } from '#shared/study/settings';
import { RecordingInputs, type RecordingInput } from './inputs';
import { planMethod, type MethodPlan } from './plan';
import type { analysisTasks, MethodOutcome } from './tasks';

/** Results are stored a few recordings at a time: fewer syncs to disk, yet little to redo after a crash. */
const STORE_EVERY_MS = 150;
/** Long scans of the study pause this often, so that edits get through. */
const RECORDINGS_PER_TURN = 100;

interface Work {
  input: RecordingInput;
  plans: MethodPlan[];
}

/** A study's results: finds the stored ones, and has the pool compute those that are lacking. */
export class Analyses {
  readonly inputs: RecordingInputs;
  /** By result key. Failures are not stored, so the next run tries again. */
  private readonly failures = new Map<string, string>();
  private readonly plansFor = memoised((overrides: Overrides) =>
    memoised((method: Method) => planMethod(method, overrides)),
  );

  constructor(
    private readonly study: Study,
    private readonly pool: Pool<typeof analysisTasks>,
    private readonly onStored: (recordings: string[]) => void,
  ) {
    this.inputs = new RecordingInputs(study);
  }

  /** The study's own parameters. */
  get overrides(): Overrides {
    return this.overridesWith({});
  }

  /** The study's parameters with `changes` laid over them, checked. */
  overridesWith(changes: Record<string, unknown>): Overrides {
    return requireOverrides({ ...fromStored(this.study.setting(COHORT_PARAMETERS)), ...changes });
  }

  input(id: string): AnalysisInput {
    const { contentHash, exclusions, restored, secondStageS, toBirthS } = this.inputs.get(id);
    return { recording: this.study.recording(contentHash), exclusions, restored, secondStageS, toBirthS };
  }

  /** Changes whenever the result would. */
  resultKey(id: string, method: Method, overrides: Overrides): string {
    return this.plan(method, overrides).resultKey(this.inputs.get(id));
  }

  result(id: string, method: Method, overrides: Overrides): MethodResult | undefined {
    return this.study.result(this.resultKey(id, method, overrides));
  }

  transform(id: string, method: Method, overrides: Overrides): Transform | undefined {
    return this.study.transform(this.plan(method, overrides).transformKey(this.inputs.get(id)));
  }
  packedTransform(id: string, method: Method, overrides: Overrides): Uint8Array | undefined {
    return this.study.packedTransform(this.plan(method, overrides).transformKey(this.inputs.get(id)));
  }

  /** The events, baseline and class, where they are stored. */
  labels(id: string, overrides: Overrides): ComputedLabels | undefined {
    return this.result(id, LABELLER, overrides);
  }

  async status(ids: string[]): Promise<AnalysisStatus[]> {
    const lacking = new Map(
      (await this.lacking(ids, METHODS, this.overrides)).map((work) => [work.input.id, work]),
    );
    return ids.map((recording) => {
      const work = lacking.get(recording);
      const done = METHODS.filter((method) => !work?.plans.some((plan) => plan.method === method));
      return { recording, done: done.map(({ id }) => id), failures: work ? this.failuresOf(work) : [] };
    });
  }

  /** Computes and stores what is lacking. What was done before a Cancel is kept. */
  async ensure(ids: string[], methods: Method[], overrides: Overrides, job?: Job): Promise<AnalysisReport> {
    const todo = await this.lacking(ids, methods, overrides);
    const wanted = todo.reduce((sum, { plans }) => sum + plans.length, 0);
    const report: AnalysisReport = {
      computed: 0,
      reused: ids.length * methods.length - wanted,
      failures: [],
      empty: [],
    };
    let unstored: { id: string; analyses: StoredAnalysis[] }[] = [];
    let storedAt = performance.now();
    const store = async (): Promise<void> => {
      const batch = unstored;
      unstored = [];
      storedAt = performance.now();
      if (batch.length === 0) return;
      const put = (): void => this.study.putAnalyses(batch.flatMap(({ analyses }) => analyses));
      await this.study.patiently(put, job?.signal);
      this.onStored(batch.map(({ id }) => id));
    };

    let done = 0;
    job?.progress(done, todo.length);
    try {
      for await (const analyses of this.pool.map(todo, (work) =>
        this.compute(work, overrides, job?.signal),
      )) {
        const work = todo[done++];
        report.computed += analyses.length;
        report.failures.push(...this.failuresOf(work));
        for (const { method, result } of analyses) {
          if (result.empty)
            report.empty.push({ recording: work.input.id, method, message: inWords(result.empty) });
        }
        unstored.push({ id: work.input.id, analyses });
        if (performance.now() - storedAt > STORE_EVERY_MS) await store();
        job?.progress(done, todo.length);
      }
    } finally {
      await store();
    }
    return report;
  }

  /** One result, computed and stored if it is lacking. */
  async computed(id: string, method: Method, overrides: Overrides, job?: Job): Promise<MethodResult> {
    // An edit may change the recording's exclusions while it is being analysed; then go again.
    for (;;) {
      const result = this.result(id, method, overrides);
      if (result) return result;
      const [failure] = (await this.ensure([id], [method], overrides, job)).failures;
      if (failure) throw new UserError(`${id}, ${method.id}: ${failure.message}`);
    }
  }

  /** Keeps the results of the study's parameters and of its named sets. */
  prune(): void {
    const named = this.study
      .rows('parameterSets')
      .map(({ overrides }) => checkOverrides(fromStored(overrides)).overrides);
    const keys = [this.overrides, ...named].flatMap((overrides) =>
      this.inputs.ids().flatMap((id) => METHODS.map((method) => this.resultKey(id, method, overrides))),
    );
    this.study.keepOnlyResults(new Set(keys));
  }

  private plan(method: Method, overrides: Overrides): MethodPlan {
    return this.plansFor(overrides)(method);
  }

  private async lacking(ids: string[], methods: Method[], overrides: Overrides): Promise<Work[]> {
    const all = methods.map((method) => this.plan(method, overrides));
    const todo: Work[] = [];
    for (const [index, id] of ids.entries()) {
      if (index > 0 && index % RECORDINGS_PER_TURN === 0) await nextTurn();
      const input = this.inputs.get(id);
      const plans = all.filter((plan) => !this.study.hasResult(plan.resultKey(input)));
      if (plans.length > 0) todo.push({ input, plans });
    }
    return todo;
  }

  private failuresOf({ input, plans }: Work): AnalysisFailure[] {
    return plans.flatMap((plan) => {
      const message = this.failures.get(plan.resultKey(input));
      return message === undefined ? [] : [{ recording: input.id, method: plan.method.id, message }];
    });
  }

  private async compute(
    { input, plans }: Work,
    overrides: Overrides,
    signal?: AbortSignal,
  ): Promise<StoredAnalysis[]> {
    const { contentHash, exclusions, restored, secondStageS, toBirthS } = input;
    let outcomes: MethodOutcome[];
    try {
      const methods = plans.map(({ method, ...keys }) => {
        const transform = this.study.packedTransform(keys.transformKey(input));
        const canReuse = !transform && method.windowInputs;
        return {
          id: method.id,
          transform,
          ofWholeTrace: canReuse ? this.study.packedTransform(keys.wholeTraceKey(input)) : undefined,
        };
      });
      const signals = this.study.packedSignals(contentHash);
      outcomes = await this.pool.run(
        'analyse',
        { signals, exclusions, restored, secondStageS, toBirthS, overrides, methods },
        { signal },
      );
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      outcomes = plans.map(() => ({ error: messageOf(error) }));
    }
    return plans.flatMap(({ method, parameters, ...keys }, index) => {
      const outcome = outcomes[index];
      const [resultKey, transformKey] = [keys.resultKey(input), keys.transformKey(input)];
      if ('error' in outcome) {
        this.failures.set(resultKey, outcome.error);
        return [];
      }
      this.failures.delete(resultKey);
      return [
        {
          contentHash,
          method: method.id,
          version: method.version,
          parameters,
          resultKey,
          transformKey,
          ...outcome,
        },
      ];
    });
  }
}
