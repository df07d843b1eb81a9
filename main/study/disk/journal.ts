import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { decode, encode } from '@msgpack/msgpack';
import type { Database, Operation } from '../sql/database';
import { putRevision, revisionOf, type Revision } from '../sql/revision';
import { applyOperation } from '../sql/schema';
import { syncFolder } from './durable';

/** One transaction. On disk: 4 bytes of length, 8 of SHA-256, then this as MessagePack. */
export interface JournalRecord {
  /** The token of the revision that it follows. */
  after: string;
  revision: Revision;
  operations: Operation[];
}

const HEAD_BYTES = 12;

const checksumOf = (payload: Uint8Array): Buffer =>
  createHash('sha256').update(payload).digest().subarray(0, 8);

/** The journal's files, oldest first. Not `-journal`: SQLite itself would take that for its own, and delete it. */
export function journalFiles(studyPath: string): string[] {
  const [folder, prefix] = [path.dirname(studyPath), `${path.basename(studyPath)}.journal-`];
  return fs
    .readdirSync(folder)
    .filter((name) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length)))
    .sort((a, b) => Number(a.slice(prefix.length)) - Number(b.slice(prefix.length)))
    .map((name) => path.join(folder, name));
}

/** Appends to the newest of a study's journal files. */
export class Journal {
  private current: { file: string; descriptor: number; bytes: number } | null = null;
  private readonly sealed: string[] = [];

  constructor(private readonly studyPath: string) {}

  /** The size of the file being appended to. */
  get bytes(): number {
    return this.current?.bytes ?? 0;
  }

  /** The record is on disk when this returns, and absent if it throws. */
  append(record: JournalRecord): void {
    const payload = encode(record);
    const framed = Buffer.concat([Buffer.alloc(4), checksumOf(payload), payload]);
    framed.writeUInt32LE(payload.length);
    const current = (this.current ??= this.start(record.revision.sequence));
    try {
      for (let done = 0; done < framed.length;)
        done += fs.writeSync(current.descriptor, framed, done, framed.length - done, current.bytes + done);
      fs.fdatasyncSync(current.descriptor);
    } catch (error) {
      fs.ftruncateSync(current.descriptor, current.bytes);
      throw error;
    }
    current.bytes += framed.length;
  }

  /** Later records go to a new file. Gives the files so far, which no longer change. */
  seal(): string[] {
    if (this.current) {
      const { file, descriptor, bytes } = this.current;
      this.current = null;
      fs.closeSync(descriptor);
      if (bytes > 0) this.sealed.push(file);
      else fs.rmSync(file, { force: true });
    }
    return [...this.sealed];
  }

  /** For sealed files whose records are all in the study file. */
  async discard(files: string[]): Promise<void> {
    for (const file of files) {
      // One that cannot be deleted does no harm: replaying skips what the study already holds.
      await fs.promises.rm(file, { force: true, maxRetries: 5 }).catch(() => {});
      this.sealed.splice(this.sealed.indexOf(file), 1);
    }
  }

  private start(sequence: number) {
    const file = `${this.studyPath}.journal-${sequence}`;
    // It holds patients' data, so it is as private as the study.
    const descriptor = fs.openSync(file, 'w', fs.statSync(this.studyPath).mode & 0o777);
    syncFolder(path.dirname(file));
    return { file, descriptor, bytes: 0 };
  }
}

/**
 * `torn`: the last record is incomplete, as when a crash interrupts a save that was never reported done.
 * `damaged`: a whole record fails its checksum, or more follows a bad one.
 * `foreign`: the records belong to another state of the study than this file's.
 */
export type JournalFault = 'torn' | 'damaged' | 'foreign';

function* readRecords(file: string): Generator<JournalRecord | JournalFault> {
  const bytes = fs.readFileSync(file);
  const recordAt = (offset: number): Buffer | null => {
    const end = offset + HEAD_BYTES + bytes.readUInt32LE(offset);
    const payload = bytes.subarray(offset + HEAD_BYTES, end);
    const sound =
      end <= bytes.length && checksumOf(payload).equals(bytes.subarray(offset + 4, offset + HEAD_BYTES));
    return sound ? payload : null;
  };
  for (let offset = 0; offset < bytes.length;) {
    const whole = offset + HEAD_BYTES <= bytes.length;
    const payload = whole ? recordAt(offset) : null;
    if (!payload) {
      const cutShort = !whole || offset + HEAD_BYTES + bytes.readUInt32LE(offset) > bytes.length;
      // Every payload opens with the same bytes, so a later one shows that this was not the end.
      const followed = bytes.includes(Buffer.from('\x83\xa5after', 'latin1'), offset + HEAD_BYTES + 1);
      yield cutShort && !followed ? 'torn' : 'damaged';
      return;
    }
    yield decode(payload) as JournalRecord;
    offset += HEAD_BYTES + payload.length;
  }
}

export interface Replay {
  applied: number;
  fault: JournalFault | null;
}

/** Applies the records that follow the database's revision, up to the first that is not sound. */
export function replayJournal(db: Database, files: string[]): Replay {
  let revision = revisionOf(db);
  let applied = 0;
  // Records that the file seems to hold already. Only its own revision among them proves that it does.
  let unproven = false;
  for (const file of files) {
    for (const record of readRecords(file)) {
      if (typeof record === 'string') return { applied, fault: record };
      if (record.revision.sequence <= revision.sequence) {
        unproven = record.revision.token !== revision.token;
        continue;
      }
      if (record.after !== revision.token) return { applied, fault: 'foreign' };
      db.transaction(() => {
        for (const operation of [...record.operations, putRevision(record.revision)])
          applyOperation(db, operation);
      });
      [revision, unproven] = [record.revision, false];
      applied++;
    }
  }
  return { applied, fault: unproven ? 'foreign' : null };
}
