import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '#shared/errors';

/** Flushing in pieces keeps an edit's own flush from queueing behind a whole study. */
const PIECE_BYTES = 2 ** 21;
/** About 5 s in all. A virus scanner or a sync client holds a fresh file for a moment on Windows. */
const RENAME_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1600, 1600];
const HELD_CODES = ['EPERM', 'EBUSY', 'EACCES'];

const CAUSES = new Map([
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'your share of the disk is full'],
  ['EFBIG', 'the file has reached the largest size allowed here'],
  ['EROFS', 'the disk is read-only'],
  ['EACCES', 'you lack the permission'],
  ['EPERM', 'you lack the permission, or another program holds the file'],
  ['EBUSY', 'another program holds the file'],
  ['ENOENT', 'the file or its folder is not there'],
  ['ENOTDIR', 'the file or its folder is not there'],
  ['EISDIR', 'it is a folder'],
  ['EIO', 'the disk reports an error'],
]);

export function codeOf(error: unknown): string {
  return error instanceof Object && 'code' in error ? String(error.code) : '';
}

/** A file error in the user's words, to follow a colon. */
export function causeOf(error: unknown): string {
  return CAUSES.get(codeOf(error)) ?? messageOf(error).replace(/\.$/, '');
}

export function temporaryPath(file: string): string {
  return `${file}.writing`;
}

/** Makes a new or renamed entry survive a power cut. Windows and some network drives have no such call. */
export function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, 'r');
    fs.fsyncSync(descriptor);
  } catch {
    // There the file system orders these writes itself.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Writes the temporary file that is to replace `file`, with the same permissions. */
export function writeTemporary(file: string, parts: Uint8Array[]): void {
  const temporary = temporaryPath(file);
  const mode = fs.statSync(file, { throwIfNoEntry: false })?.mode;
  fs.rmSync(temporary, { force: true });
  const descriptor = fs.openSync(temporary, 'wx', mode);
  try {
    try {
      // The umask may have narrowed them, which would lock colleagues out of a shared folder.
      if (mode !== undefined && fs.fstatSync(descriptor).mode !== mode) fs.fchmodSync(descriptor, mode);
    } catch {
      // Not every file system has permissions.
    }
    for (const bytes of parts)
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(descriptor, bytes, done, Math.min(PIECE_BYTES, bytes.length - done));
        fs.fdatasyncSync(descriptor);
      }
    fs.closeSync(descriptor);
  } catch (error) {
    fs.closeSync(descriptor);
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

export async function renameWithRetries(from: string, to: string): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      await fs.promises.rename(from, to);
      return syncFolder(path.dirname(to));
    } catch (error) {
      if (attempt === RENAME_PAUSES_MS.length || !HELD_CODES.includes(codeOf(error))) throw error;
      await sleep(RENAME_PAUSES_MS[attempt]);
    }
  }
}

/** Puts the temporary file in the place of `file`, or else removes it. */
export async function promoteTemporary(file: string): Promise<void> {
  try {
    await renameWithRetries(temporaryPath(file), file);
  } catch (error) {
    await fs.promises.rm(temporaryPath(file), { force: true }).catch(() => {});
    throw error;
  }
}

/** Whatever happens, `file` is either all old or all new. */
export async function replaceFile(file: string, parts: Uint8Array[]): Promise<void> {
  writeTemporary(file, parts);
  await promoteTemporary(file);
}

/** "Study (rescued 2025-03-01 14.05.09).partum" beside "Study.partum", by the local clock; never an existing file. */
export function siblingPath(file: string, why: string): string {
  const { dir, name, ext } = path.parse(file);
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  const stamp = local.toISOString().slice(0, 19).replace('T', ' ').replaceAll(':', '.');
  for (let copy = 1; ; copy++) {
    const sibling = path.join(dir, `${name} (${why} ${stamp}${copy > 1 ? ` ${copy}` : ''})${ext}`);
    if (!fs.existsSync(sibling)) return sibling;
  }
}
