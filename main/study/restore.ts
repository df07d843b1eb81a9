import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '#shared/errors';
import { backupFolder, listBackups, realPathOf } from './backups';
import { causeOf, promoteTemporary, renameWithRetries, siblingPath, writeTemporary } from './disk/durable';
import { journalFiles } from './disk/journal';
import { Lock } from './disk/lock';
import { loadBytes, loadFile } from './load';

/** Reads a backup and makes sure that it would open. */
export async function readBackup(file: string, id: string): Promise<Uint8Array> {
  if (!listBackups(file).some((backup) => backup.id === id))
    throw new UserError(`${path.basename(file)} has no backup ${id}.`);
  const bytes = fs.readFileSync(path.join(backupFolder(file), id));
  (await loadBytes(`The backup ${id}`, new Uint8Array(bytes))).db.close();
  return bytes;
}

/**
 * Puts a backup in the place of a closed study. The replaced file is kept beside it, and its path is given.
 * Where that file is sound, its journal goes with it; where not, the journal stays, to be replayed if it fits.
 */
export async function restoreBackup(given: string, bytes: Uint8Array): Promise<string | null> {
  const file = realPathOf(given);
  let lock: Lock | undefined;
  try {
    lock = await Lock.acquire(file);
    const sound = await loadFile(file).catch(() => null);
    sound?.db.close();
    writeTemporary(file, [bytes]);
    const replaced = fs.existsSync(file) ? siblingPath(file, 'before restore') : null;
    if (replaced) {
      for (const journal of sound ? journalFiles(file) : [])
        await renameWithRetries(journal, replaced + journal.slice(file.length));
      await renameWithRetries(file, replaced);
    }
    await promoteTemporary(file);
    return replaced;
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(`${file} could not be restored: ${causeOf(error)}.`);
  } finally {
    lock?.release();
  }
}
