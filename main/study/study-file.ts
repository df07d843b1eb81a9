import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '#shared/errors';
import { writeInBackground } from './disk/background-write';
import { causeOf, codeOf, promoteTemporary, replaceFile, siblingPath, temporaryPath } from './disk/durable';
import { fingerprintOnDisk, MOST_FILE_BYTES } from './disk/file-bytes';
import { Journal } from './disk/journal';
import type { Lock } from './disk/lock';
import { imageOf } from './disk/seal';
import type { Database, Operation, Write } from './sql/database';
import { putRevision, randomToken, revisionOf, type Revision } from './sql/revision';
import { applyOperation } from './sql/schema';

const MB = 2 ** 20;

/** Where a study's transactions go. */
export interface Storage {
  readonly db: Database;
  /** Why it takes no edits, if it was opened read-only. */
  readonly readOnly?: string;
  /** `dispensable` is for what can be computed again: a read-only study keeps that in memory. */
  transaction<Result>(work: (write: Write) => Result, dispensable?: 'dispensable'): Result;
  close(): Promise<void>;
}

/** For a study that is not, or cannot be, written back. */
export function memoryStorage(db: Database, readOnly?: string): Storage {
  return {
    db,
    readOnly,
    transaction(work, dispensable) {
      if (readOnly && !dispensable) throw new UserError(readOnly);
      return db.transaction(() => work((operation) => applyOperation(db, operation)));
    },
    close: () => Promise.resolve(db.close()),
  };
}

export interface StudyFileParts {
  file: string;
  db: Database;
  lock: Lock;
  fingerprint: string;
  size: number;
  warn(message: string): void;
  /** Runs while the study is still locked, once the file holds everything. */
  closedWell(): Promise<void>;
  /** From a change to the background write. By default it grows with the file, which is written whole. */
  writeAfterMs?: number;
}

/** Keeps a database in memory and its file in step: a journal at once, the whole file later. */
export class StudyFile implements Storage {
  readonly db: Database;
  private readonly name: string;
  private readonly journal: Journal;
  private revision: Revision;
  /** The sequence number that the file itself has reached. */
  private written: number;
  private readonly openedAt: number;
  private size: number;
  /** What the file may look like: two states while it is being renamed. */
  private fingerprints: string[];
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void> | null = null;
  private writeFailed = false;
  private readonly stopWriting = new AbortController();
  /** Set once the file is no longer this study's. `message` answers every later edit. */
  private lost: { message: string; rescue: Promise<void> } | null = null;
  private closing: Promise<void> | null = null;

  constructor(private readonly parts: StudyFileParts) {
    this.db = parts.db;
    this.name = path.basename(parts.file);
    this.journal = new Journal(parts.file);
    this.revision = revisionOf(parts.db);
    this.written = this.openedAt = this.revision.sequence;
    this.size = parts.size;
    this.fingerprints = [parts.fingerprint];
  }

  transaction<Result>(work: (write: Write) => Result): Result {
    if (this.closing) throw new UserError(`${this.name} is closed.`);
    this.noticeLoss();
    if (this.lost) throw new UserError(this.lost.message);
    const operations: Operation[] = [];
    const revision = { sequence: this.revision.sequence + 1, token: randomToken() };
    const result = this.db.transaction(() => {
      const answer = work((operation) => {
        applyOperation(this.db, operation);
        operations.push(operation);
      });
      if (operations.length > 0) this.record(revision, operations);
      return answer;
    });
    if (operations.length > 0) {
      this.revision = revision;
      this.scheduleWrite();
    }
    return result;
  }

  close(): Promise<void> {
    return (this.closing ??= this.finish());
  }

  private record(revision: Revision, operations: Operation[]): void {
    applyOperation(this.db, putRevision(revision));
    try {
      const bytes = this.db.value<number>(
        'SELECT page_count * page_size FROM pragma_page_count, pragma_page_size',
      );
      if ((bytes ?? 0) > MOST_FILE_BYTES - MB) throw new Error('a study holds at most 2 GB');
      this.journal.append({ after: this.revision.token, revision, operations });
    } catch (error) {
      throw new UserError(
        `The change was not saved to ${this.name}: ${causeOf(error)}. Everything before it is safe.`,
      );
    }
  }

  private scheduleWrite(): void {
    if (this.writing || this.closing || this.lost || this.written === this.revision.sequence) return;
    // Rewriting whenever the journal nears half the file keeps all the writing proportional to the study.
    const due = !this.writeFailed && this.journal.bytes > Math.max(32 * MB, this.size / 2);
    if (this.timer && !due) return;
    clearTimeout(this.timer);
    const delay = this.parts.writeAfterMs ?? Math.max(30_000, (1000 * this.size) / MB);
    const start = (): void => {
      this.timer = undefined;
      this.writing = this.writeBehind().finally(() => {
        this.writing = null;
        this.scheduleWrite();
      });
    };
    this.timer = setTimeout(start, due ? 0 : delay).unref();
  }

  private async writeBehind(): Promise<void> {
    const { file } = this.parts;
    const { sequence, token } = this.revision;
    try {
      this.noticeLoss();
      if (this.lost) return;
      const journal = this.journal.seal();
      const answer = await writeInBackground({ file, journal, token }, this.stopWriting.signal);
      this.noticeLoss();
      if (this.lost || this.closing) return fs.rmSync(temporaryPath(file), { force: true });
      if ('failure' in answer) throw new Error(answer.failure);
      this.fingerprints.push(answer.fingerprint);
      await promoteTemporary(file);
      this.fingerprints = [answer.fingerprint];
      [this.written, this.size, this.writeFailed] = [sequence, answer.size, false];
      await this.journal.discard(journal);
    } catch (error) {
      if (!this.writeFailed) this.warnUnwritten(error, 'Partum will keep trying');
      this.writeFailed = true;
    }
  }

  private warnUnwritten(error: unknown, next: string): void {
    this.parts.warn(
      `${this.name} could not be brought up to date: ${causeOf(error)}. ` +
        `Your changes are safe in the journal files beside it; keep them together. ${next}.`,
    );
  }

  private whatHappened(): string | null {
    try {
      if (this.parts.lock.taken) return 'was opened by another Partum';
      const ours = this.fingerprints.includes(fingerprintOnDisk(this.parts.file));
      return ours ? null : 'was replaced or changed by another program';
    } catch (error) {
      // Any other error may pass, and the journal reports its own.
      return codeOf(error) === 'ENOENT' ? 'was moved or deleted' : null;
    }
  }

  /** Someone else's file is never overwritten: the study as it stands in memory goes to a new one. */
  private noticeLoss(): void {
    const event = this.lost ? null : this.whatHappened();
    if (!event) return;
    const copy = siblingPath(this.parts.file, 'rescued');
    const opening = `${this.name} ${event} while it was open here, so it takes no more changes.`;
    const lost = { message: `${opening} Your work is being saved as ${copy}.`, rescue: Promise.resolve() };
    this.lost = lost;
    lost.rescue = this.rescue(copy).then((outcome) => {
      lost.message = `${opening} ${outcome}`;
      this.parts.warn(lost.message);
    });
  }

  private async rescue(copy: string): Promise<string> {
    try {
      await replaceFile(copy, imageOf(this.db).parts);
      const journal = this.journal.seal();
      // A process that took the lock has replayed these files, and may have reused their names.
      if (!this.parts.lock.taken) await this.journal.discard(journal);
      return `All your work until then is in ${copy}: open that to go on.`;
    } catch (error) {
      return `A copy of your work could not be written either: ${causeOf(error)}.`;
    }
  }

  private async finish(): Promise<void> {
    // Lets `closing` be set before anything here looks at it.
    await Promise.resolve();
    clearTimeout(this.timer);
    this.stopWriting.abort();
    try {
      await this.writing;
      const changed = this.written !== this.revision.sequence;
      // With nothing done here, whatever became of the file is its owner's affair.
      if (!this.lost && this.revision.sequence === this.openedAt && this.whatHappened()) return;
      this.noticeLoss();
      if (this.lost) return await this.lost.rescue;
      const journal = this.journal.seal();
      if (changed) await replaceFile(this.parts.file, imageOf(this.db).parts);
      await this.journal.discard(journal);
      await this.parts.closedWell();
    } catch (error) {
      this.warnUnwritten(error, 'They go into it when it is next opened');
    } finally {
      this.db.close();
      this.parts.lock.release();
    }
  }
}
