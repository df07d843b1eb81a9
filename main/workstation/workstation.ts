import type { ResourceLimits } from 'node:worker_threads';
import path from 'node:path';
import { Analyses } from '#main/analysis/analyses';
import { recordingsAffectedBy } from '#main/analysis/inputs';
import { keepDraw } from '#main/cohort/keep-draw';
import { isSameFile } from '#main/file-identity';
import { Jobs } from '#main/jobs/jobs';
import { TaskPool } from '#main/jobs/pool';
import { rewriteStudy, type Rewrite } from '#main/study/identities/rewrite';
import { createStudy, openStudy } from '#main/study/open';
import type { Study, StudyListener } from '#main/study/study';
import { noteViewer } from '#main/study/team/blinding';
import type { Sees } from '#main/study/undo';
import type { ServiceEvent } from '#shared/api/events';
import type { Preferences, SessionState } from '#shared/api/session';
import { CancelledError, messageOf, UserError } from '#shared/errors';
import { IMPORT_JOB } from '#shared/import/reports';
import { OWN_KINDS } from '#shared/labels/kinds';
import { isChangeShownWhenBlind } from '#shared/study/blind';
import { allFields } from '#shared/study/clinical-fields';
import type { History, RowChange } from '#shared/study/edits';
import { BLINDED } from '#shared/study/settings';
import { COPY } from '#shared/team/settings';
import type { AllTasks } from './task.worker';
import { locate, UserProfile } from './user-profile';

/** A longer list of changes is slower to send and apply than loading the study again. */
const MOST_LISTED_CHANGES = 20_000;
/** The matched controls are stored once changes have paused for this long, and so not in the midst of an import. */
const KEEP_DRAW_AFTER_MS = 300;

export interface WorkstationOptions {
  onEvent(event: ServiceEvent): void;
  threads?: number;
  resourceLimits?: ResourceLimits;
  /** Names the author of edits in place of the preferred annotator, and keeps the study off the recent list. */
  scriptAuthor?: string;
}

interface Opened {
  study: Study;
  analyses: Analyses;
  closing: AbortController;
}

/** The service behind all three hosts: at most one open study, and the threads that work on it. */
export class Workstation {
  readonly pool: TaskPool<AllTasks>;
  readonly jobs = new Jobs((job) => this.emit({ type: 'job', job }));
  readonly profile = new UserProfile();
  failure: SessionState['failure'] = null;
  private opened: Opened | undefined;
  /** Opening and closing take turns, however fast they are asked for. */
  private switching: Promise<unknown> = Promise.resolve();
  private drawTimer: NodeJS.Timeout | undefined;

  constructor(private readonly options: WorkstationOptions) {
    this.pool = new TaskPool(options.threads, { resourceLimits: options.resourceLimits });
  }

  get hasStudy(): boolean {
    return this.opened !== undefined;
  }

  get study(): Study {
    return this.requireOpened().study;
  }

  get analyses(): Analyses {
    return this.requireOpened().analyses;
  }

  get author(): string {
    return (
      this.options.scriptAuthor ??
      this.opened?.study.setting(COPY)?.annotator ??
      this.profile.preferences.annotator
    );
  }

  get blind(): boolean {
    return (
      !this.options.scriptAuthor && (this.profile.preferences.blind || !!this.opened?.study.setting(BLINDED))
    );
  }

  /** Undefined for someone who sees everything. */
  get sees(): Sees | undefined {
    if (!this.blind) return undefined;
    const viewer = { annotator: this.author, fields: allFields(this.study.rows('fields')) };
    return (change) => isChangeShownWhenBlind(change, viewer, [OWN_KINDS.key]);
  }

  get history(): History {
    return this.study.history(this.author, this.sees);
  }

  /** Aborted when the open study closes. */
  get closing(): AbortSignal {
    return this.requireOpened().closing.signal;
  }

  /** Leaving blind mode, or one's name within it, is refused where the audit trail cannot take note of it. */
  prefer(changes: Partial<Preferences>): void {
    const before = this.profile.preferences;
    const after = { ...before, ...changes };
    const isAnother = this.hasStudy && (after.blind !== before.blind || after.annotator !== before.annotator);
    if (isAnother && before.blind) noteViewer(this.study, before, after);
    this.profile.prefer(changes);
    if (!isAnother) return;
    if (!before.blind) this.noteArrival();
    this.emit({ type: 'history', history: this.history });
  }

  emit(event: ServiceEvent): void {
    this.options.onEvent(event);
  }

  openStudy(file: string): Promise<void> {
    return this.switchTo(path.resolve(file), openStudy);
  }

  createStudy(file: string): Promise<void> {
    return this.switchTo(path.resolve(file), createStudy);
  }

  /** Closes the study, changes its file, and opens it again. Undo starts afresh. Gives what the user must see to. */
  async rewrite(change: Rewrite): Promise<string[]> {
    const [{ path: file, readOnly, paused }, { author }] = [this.study, this];
    const obstacle = readOnly ?? paused;
    if (obstacle) throw new UserError(obstacle);
    let remains: string[] = [];
    await this.inTurn(async () => {
      await this.release();
      try {
        remains = await rewriteStudy(file, author, change);
      } finally {
        await this.open(file, openStudy);
      }
    });
    return remains;
  }

  closeStudy(): Promise<void> {
    return this.inTurn(() => this.release());
  }

  async close(): Promise<void> {
    try {
      await this.closeStudy();
    } finally {
      await this.pool.close();
    }
  }

  private requireOpened(): Opened {
    if (!this.opened) throw new UserError('No study is open.');
    return this.opened;
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const result = this.switching.then(work).finally(() => this.emit({ type: 'session' }));
    this.switching = result.catch(() => {});
    return result;
  }

  private switchTo(
    file: string,
    load: (file: string, listener: StudyListener) => Promise<Study>,
  ): Promise<void> {
    return this.inTurn(async () => {
      if (load === openStudy && this.opened && isSameFile(this.opened.study.path, file)) return;
      await this.release();
      await this.open(file, load);
      if (this.options.scriptAuthor) return;
      this.profile.noteOpened(file);
      this.noteArrival();
    });
  }

  private noteArrival(): void {
    try {
      noteViewer(this.study, null, this.profile.preferences);
    } catch (error) {
      this.emit({
        type: 'warning',
        message: `Blind mode was not noted in the audit trail. ${messageOf(error)}`,
      });
    }
  }

  private async open(
    file: string,
    load: (file: string, listener: StudyListener) => Promise<Study>,
  ): Promise<void> {
    try {
      const study = await load(file, {
        changed: (changes) => this.announce(changes),
        warned: (message) => this.emit({ type: 'warning', message }),
        paused: (reason) => this.emit({ type: 'pause', reason }),
      });
      const analyses = new Analyses(study, this.pool, (recordings) =>
        this.emit({ type: 'results', recordings }),
      );
      this.opened = { study, analyses, closing: new AbortController() };
      this.failure = null;
      this.keepDraw();
    } catch (error) {
      if (load === openStudy) this.failure = { ...locate(file), message: messageOf(error) };
      throw error;
    }
  }

  private async release(): Promise<void> {
    this.opened?.closing.abort(new CancelledError());
    await this.jobs.cancelAll();
    if (this.drawTimer) this.keepDraw();
    const study = this.opened?.study;
    this.opened = undefined;
    await study?.close();
  }

  private keepDraw(): void {
    const message = this.opened && keepDraw(this.opened);
    clearTimeout(this.drawTimer);
    this.drawTimer = undefined;
    if (message) this.emit({ type: 'redrawn', message });
  }

  private keepDrawSoon(): void {
    clearTimeout(this.drawTimer);
    const keep = (): void => (this.jobs.isRunning(IMPORT_JOB) ? this.keepDrawSoon() : this.keepDraw());
    this.drawTimer = setTimeout(keep, KEEP_DRAW_AFTER_MS).unref();
  }

  private announce(changes: RowChange[]): void {
    if (changes.some(({ table }) => table !== 'marks')) this.keepDrawSoon();
    const recordings = recordingsAffectedBy(changes, this.study);
    this.analyses.inputs.invalidate(recordings);
    const listed = changes.length <= MOST_LISTED_CHANGES ? changes : null;
    this.emit({ type: 'rows', changes: listed, history: this.history });
    if (recordings.length > 0) this.emit({ type: 'results', recordings });
  }
}
