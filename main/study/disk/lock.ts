import fs from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { codeOf, removeFile, tryToRemove } from '#main/file-system';
import { UserError } from '#shared/errors';
import { randomToken } from '../sql/revision';

const HEARTBEAT_MS = 10_000;
/** A holder that cannot be asked after, as on another computer, is alive if it was heard this lately. */
const LATELY_MS = 60_000;
/** Else its clock may be wrong, so its lock is watched for three heartbeats. */
const WATCH_MS = 3 * HEARTBEAT_MS;
const LOOK_EVERY_MS = 250;
/** Long enough for a live process to fill the lock file that it has just made. */
const FILLING_MS = 200;
const MOST_ATTEMPTS = 5;

const holderSchema = z.object({
  host: z.string(),
  pid: z.number().int().positive(),
  started: z.string().nullable(),
  token: z.string(),
});
type Holder = z.infer<typeof holderSchema>;

/** A lock file at one moment. `hidden`: this user may not read it. `blank`: it names nobody. */
interface Sighting {
  holder: Holder | 'hidden' | 'blank';
  beatMs: number;
}

export interface LockOptions {
  warn?(message: string): void;
  watchMs?: number;
}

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

function readHolder(file: string): Sighting['holder'] {
  try {
    return holderSchema.safeParse(JSON.parse(fs.readFileSync(file, 'utf8'))).data ?? 'blank';
  } catch (error) {
    if (error instanceof SyntaxError) return 'blank';
    if (codeOf(error) === 'EACCES') return fs.statSync(file).size > 0 ? 'hidden' : 'blank';
    throw error;
  }
}

function sight(file: string): Sighting | null {
  try {
    // Opening the file first makes a share give its present time, not a remembered one.
    return { holder: readHolder(file), beatMs: fs.statSync(file).mtimeMs };
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw error;
  }
}

const isUnchanged = (file: string, seen: Sighting): boolean =>
  JSON.stringify(sight(file)) === JSON.stringify(seen);

/** Null where only its heartbeat can tell. */
function isAlive(holder: Sighting['holder']): boolean | null {
  if (holder === 'blank') return false;
  if (holder === 'hidden' || holder.host !== hostname()) return null;
  // A process has one study thread, so a lock of another thread is that of one that crashed.
  if (holder.pid === process.pid) return heldHere.has(holder.token);
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    // EPERM: it exists, and is another user's, whose processes may be hidden.
    if (codeOf(error) !== 'EPERM') return false;
    if (startOf(holder.pid) === null) return null;
  }
  return holder.started === null ? null : holder.started === startOf(holder.pid);
}

function whereIs(holder: Sighting['holder']): string {
  if (typeof holder === 'string') return 'in another user’s Partum';
  return holder.host === hostname()
    ? `in another Partum window or command (process ${holder.pid})`
    : `on the computer ${holder.host}`;
}

/** Returns once the lock that was seen is gone or has changed hands; throws while its holder is alive. */
async function outlast(file: string, seen: Sighting, { warn, watchMs = WATCH_MS }: LockOptions) {
  const [name, where] = [path.basename(file, '.lock'), whereIs(seen.holder)];
  const inUse = `${name} is open ${where}. Close it there first.`;
  const alive = isAlive(seen.holder);
  if (alive) throw new UserError(inUse);
  if (alive === null) {
    if (Math.abs(Date.now() - seen.beatMs) < LATELY_MS)
      throw new UserError(`${inUse} If Partum has crashed there, try again in a minute.`);
    warn?.(
      `${name} was left open ${where}. Partum waits ${Math.ceil(watchMs / 1000)} s for a sign of life from there, and takes it over if none comes.`,
    );
    const until = performance.now() + watchMs;
    while (performance.now() < until && isUnchanged(file, seen)) await sleep(LOOK_EVERY_MS);
    if (!isUnchanged(file, seen) && sight(file)) throw new UserError(inUse);
  }
  if (seen.holder === 'blank') await sleep(FILLING_MS);
  if (isUnchanged(file, seen)) removeFile(file);
}

/** False if there is one already. */
function create(file: string, holder: Holder): boolean {
  let descriptor: number;
  try {
    descriptor = fs.openSync(file, 'wx');
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
  try {
    try {
      // Colleagues must see who holds it, whatever the umask.
      fs.fchmodSync(descriptor, 0o644);
    } catch {
      // Not every file system has permissions.
    }
    fs.writeFileSync(descriptor, JSON.stringify(holder));
  } catch (error) {
    // On a full disk the file is made and cannot be filled.
    tryToRemove(file);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
  return true;
}

/** One writer at a time. A lock whose holder has died is taken over. */
export class Lock {
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(
    private readonly file: string,
    private readonly me: Holder,
  ) {
    heldHere.add(me.token);
    const beat = (): void => void fs.promises.utimes(file, new Date(), new Date()).catch(() => {});
    this.heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  }

  /** Throws a `UserError` if the study is in use, and any other error if it cannot be written. */
  static async acquire(studyPath: string, options: LockOptions = {}): Promise<Lock> {
    const file = `${studyPath}.lock`;
    const me = { host: hostname(), pid: process.pid, started: startOf(process.pid), token: randomToken() };
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      if (create(file, me)) return new Lock(file, me);
      const seen = sight(file);
      if (seen) await outlast(file, seen, options);
    }
    throw new Error(`its old lock, ${path.basename(file)}, cannot be removed`);
  }

  /** `taken`: another process took this one for dead, as after a laptop's long sleep. Throws if the disk does. */
  private get state(): 'held' | 'taken' | 'missing' {
    const holder = sight(this.file)?.holder;
    if (!holder) return 'missing';
    if (holder === 'blank') return 'held';
    return holder !== 'hidden' && holder.token === this.me.token ? 'held' : 'taken';
  }

  /** False also where the disk does not say. */
  get isHeld(): boolean {
    try {
      return this.state === 'held';
    } catch {
      return false;
    }
  }

  /** Puts back a lock file that was deleted. False if another process has the study. */
  keep(): boolean {
    const { state } = this;
    return state === 'missing' ? create(this.file, this.me) : state === 'held';
  }

  release(): void {
    clearInterval(this.heartbeat);
    heldHere.delete(this.me.token);
    // One that is left behind is taken over like any dead holder's.
    if (this.isHeld) tryToRemove(this.file);
  }
}
