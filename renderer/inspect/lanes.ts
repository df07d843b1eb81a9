import { wrap, type Remote } from 'comlink';
import { UserError } from '#shared/errors';
import type { Computations } from './compute.worker';

/** A superseded run gets this long in all to end by itself: a new worker must load and warm up again. */
const PATIENCE_MS = 120;

interface Run {
  start(remote: Remote<Computations>): Promise<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** A worker of the window's own, so that what the user looks at never waits behind a batch. */
export class Lane {
  private worker: { thread: Worker; remote: Remote<Computations>; warm: boolean } | undefined;
  private queue: Run[] = [];
  private running: { run: Run; since: number } | undefined;

  /** After `signal` aborts the promise never settles, and the work is dropped or stopped. */
  run<Result>(
    start: (remote: Remote<Computations>) => Promise<Result>,
    signal: AbortSignal,
  ): Promise<Result> {
    return new Promise<Result>((resolve, reject) => {
      const run: Run = { start, reject, resolve: (result) => resolve(result as Result) };
      signal.addEventListener('abort', () => this.cancel(run));
      this.queue.push(run);
      this.advance();
    });
  }

  private cancel(run: Run): void {
    run.resolve = run.reject = () => {};
    this.queue = this.queue.filter((other) => other !== run);
    if (this.running?.run !== run) return;
    const patience = this.worker?.warm ? PATIENCE_MS : 10 * PATIENCE_MS;
    setTimeout(() => this.finish(run, { stop: true }), this.running.since + patience - performance.now());
  }

  private finish(run: Run, { stop }: { stop: boolean }): void {
    if (this.running?.run !== run) return;
    if (stop) {
      this.worker?.thread.terminate();
      this.worker = undefined;
    } else if (this.worker) this.worker.warm = true;
    this.running = undefined;
    this.advance();
  }

  private advance(): void {
    const run = this.running ? undefined : this.queue.shift();
    if (!run) return;
    this.running = { run, since: performance.now() };
    this.worker ??= this.spawn();
    void run
      .start(this.worker.remote)
      .then(
        (result) => run.resolve(result),
        (error: unknown) => run.reject(error),
      )
      .finally(() => this.finish(run, { stop: false }));
  }

  private spawn(): NonNullable<Lane['worker']> {
    const thread = new Worker(new URL('./compute.worker.ts', import.meta.url), { type: 'module' });
    thread.onerror = () => {
      const run = this.running?.run;
      run?.reject(new UserError('The computation stopped unexpectedly. Change a parameter to try again.'));
      if (run) this.finish(run, { stop: true });
    };
    return { thread, remote: wrap<Computations>(thread), warm: false };
  }
}

/** Apart, so that the selected window never waits for a whole recording, nor the timelines for the maps. */
export const lanes = { window: new Lane(), recording: new Lane(), overview: new Lane() };
