import fs from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { UserError } from '#shared/errors';
import { randomToken } from '../sql/revision';
import { codeOf } from './durable';

const HEARTBEAT_MS = 10_000;
/** Where a holder cannot be asked after, as on another computer, this much silence means that it is gone. */
const SILENCE_MS = 60_000;
/** Long enough for a live process to fill the lock file that it has just made. */
const FILLING_MS = 200;

const holderSchema = z.object({
  host: z.string(),
  pid: z.number().int().positive(),
  started: z.string().nullable(),
  token: z.string(),
});
type Holder = z.infer<typeof holderSchema>;

const heldHere = new Set<string>();

/** Tells a process from a later one with its number. Linux only; null elsewhere, and for one that has ended. */
function startOf(pid: number): string | null {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    if (fields[0] === 'Z') return null;
    return `${fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()}/${fields[19]}`;
  } catch {
    return null;
  }
}

function readHolder(file: string): Holder | null {
  try {
    return holderSchema.parse(JSON.parse(fs.readFileSync(file, 'utf8')));
  } catch {
    return null;
  }
}

function isAlive(holder: Holder, file: string): boolean {
  const heard = Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE_MS;
  if (holder.host !== hostname()) return heard;
  // A process has one study thread, so a lock of another thread is that of one that crashed.
  if (holder.pid === process.pid) return heldHere.has(holder.token);
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    // EPERM: it exists, and is another user's.
    return codeOf(error) === 'EPERM' && heard;
  }
  return holder.started === null ? heard : holder.started === startOf(holder.pid);
}

function refusal(studyPath: string, { host, pid }: Holder): UserError {
  const name = path.basename(studyPath);
  return new UserError(
    host === hostname()
      ? `${name} is open in another Partum window or command (process ${pid}). Close it there first.`
      : `${name} is open on the computer ${host}. Close it there first. If Partum has crashed there, try again in a minute.`,
  );
}

/** One writer at a time. A lock whose holder has died is taken over. */
export class Lock {
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(
    private readonly file: string,
    private readonly token: string,
  ) {
    heldHere.add(token);
    const beat = (): void => void fs.promises.utimes(file, new Date(), new Date()).catch(() => {});
    this.heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  }

  /** Throws a `UserError` if the study is in use, and the file system's own error if it cannot be written. */
  static async acquire(studyPath: string): Promise<Lock> {
    const [file, token] = [`${studyPath}.lock`, randomToken()];
    const me: Holder = { host: hostname(), pid: process.pid, started: startOf(process.pid), token };
    for (;;) {
      try {
        fs.writeFileSync(file, JSON.stringify(me), { flag: 'wx' });
        return new Lock(file, token);
      } catch (error) {
        // On a full disk the file is made and cannot be filled.
        if (codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT') fs.rmSync(file, { force: true });
        if (codeOf(error) !== 'EEXIST') throw error;
      }
      if (!readHolder(file)) await sleep(FILLING_MS);
      const holder = readHolder(file);
      if (holder && isAlive(holder, file)) throw refusal(studyPath, holder);
      if (readHolder(file)?.token === holder?.token) fs.rmSync(file, { force: true });
    }
  }

  /** True if another process took this one for dead, as after a laptop's long sleep. */
  get taken(): boolean {
    const holder = readHolder(this.file);
    return holder !== null && holder.token !== this.token;
  }

  release(): void {
    clearInterval(this.heartbeat);
    heldHere.delete(this.token);
    try {
      if (!this.taken) fs.rmSync(this.file, { force: true });
    } catch {
      // Left behind, it is taken over like any dead holder's.
    }
  }
}
