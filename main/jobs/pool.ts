import { availableParallelism } from 'node:os';
import type { MessagePort, ResourceLimits } from 'node:worker_threads';
import workerpool from 'workerpool';
import { distPath } from '#main/dist-path';
import { CancelledError, errorFromData, errorToData, UserError } from '#shared/errors';
import { tuneEngine } from './engine';

/** Tells the thread that asked for a task how far it has come. */
export type ReportProgress = (done: number, total: number) => void;

/** What a pool's threads can do, by name. Inputs and results are plain data. */
export type Tasks = Record<string, (input: never, report: ReportProgress) => unknown>;

interface PoolOptions {
  script?: string;
  resourceLimits?: ResourceLimits;
}

interface RunOptions {
  signal?: AbortSignal;
  onProgress?: ReportProgress;
  /** The ports in the input, by which two tasks talk. */
  transfer?: MessagePort[];
}

/** A pool as one feature sees it: with the tasks that it needs. */
export type Pool<Known extends Tasks> = Pick<TaskPool<Known>, 'run' | 'map'>;

/** More threads than this gain little, since one thread feeds them all, and each holds its own tables. */
const MOST_DEFAULT_THREADS = 8;
/** As many as a cross-validation uses. */
const WARMED_THREADS = 2;

/** Threads for heavy work. They start on demand, and a crashed or cancelled one is replaced. */
export class TaskPool<Known extends Tasks> {
  private readonly pool: workerpool.Pool;

  constructor(
    readonly size = Math.min(availableParallelism(), MOST_DEFAULT_THREADS),
    { script = distPath('task.worker.cjs'), resourceLimits }: PoolOptions = {},
  ) {
    tuneEngine();
    // Cancel must not wait for a thread that is deep in a computation.
    this.pool = workerpool.pool(script, {
      maxWorkers: size,
      workerType: 'thread',
      workerThreadOpts: { resourceLimits },
      workerTerminateTimeout: 50,
    });
  }

  /** Starts the first threads, so that they load while this one prepares their work. */
  warmUp(): void {
    for (let i = 0; i < Math.min(this.size, WARMED_THREADS); i++) this.nudge();
  }

  private nudge(): void {
    this.pool.exec('methods').catch(() => {});
  }

  async run<Name extends keyof Known>(
    name: Name,
    input: Parameters<Known[Name]>[0],
    { signal, onProgress, transfer }: RunOptions = {},
  ): Promise<Awaited<ReturnType<Known[Name]>>> {
    if (signal?.aborted) throw new CancelledError();
    const task = this.pool.exec('run', [name, input], {
      transfer,
      on: ([done, total]: [number, number]) => onProgress?.(done, total),
    });
    const cancel = (): void => void task.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      return (await task) as Awaited<ReturnType<Known[Name]>>;
    } catch (error) {
      if (signal?.aborted) throw new CancelledError();
      if (!(error instanceof workerpool.TerminateError)) throw errorFromData(errorToData(error));
      // After a crash, workerpool looks at its queue again only when given a new task.
      this.nudge();
      throw new UserError(
        'A worker thread stopped unexpectedly, perhaps for lack of memory. The study is unharmed.',
      );
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /**
   * Yields `work(item)` in order, with only a few under way: memory stays constant, and a request from the
   * window never queues behind a whole batch.
   */
  async *map<Item, Result>(
    items: Iterable<Item>,
    work: (item: Item) => Promise<Result>,
  ): AsyncGenerator<Result> {
    const underWay: Promise<Result>[] = [];
    for (const item of items) {
      const result = work(item);
      // It is awaited later; until then its failure must not count as unhandled.
      result.catch(() => {});
      underWay.push(result);
      if (underWay.length >= 3 * this.size) yield await underWay.splice(0, 1)[0];
    }
    for (const result of underWay) yield await result;
  }

  async close(): Promise<void> {
    await this.pool.terminate(true);
  }
}
