import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '#shared/errors';
import { countOf } from '#shared/format';
import { keepBackup } from './backups';
import { causeOf, replaceFile, temporaryPath } from './disk/durable';
import { journalFiles } from './disk/journal';
import { Lock } from './disk/lock';
import { imageOf } from './disk/seal';
import { checkFileHeader, loadFile, type LoadedStudy } from './load';
import { SqlStudy } from './sql-study';
import { Database } from './sql/database';
import type { Migration } from './sql/migrations';
import { putRevision, randomToken } from './sql/revision';
import { applyOperation, createSchema } from './sql/schema';
import type { Study, StudyListener } from './study';
import { memoryStorage, StudyFile } from './study-file';

export interface OpenOptions {
  writeAfterMs?: number;
  migrations?: readonly Migration[];
}

export async function newDatabase(): Promise<Database> {
  const db = await Database.open();
  createSchema(db);
  applyOperation(db, putRevision({ sequence: 0, token: randomToken() }));
  return db;
}

/** Keeps journal files that will not be replayed, under names that nothing here reads or deletes. */
function setJournalAside(files: string[]): void {
  for (const file of files) fs.renameSync(file, `${file}.set-aside-${Date.now()}`);
}

/** Never overwrites a file. */
export async function createStudy(
  file: string,
  listener: StudyListener,
  options?: OpenOptions,
): Promise<Study> {
  let lock: Lock | undefined;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    lock = await Lock.acquire(file);
    if (fs.existsSync(file)) throw new UserError(`${file} already exists. Choose another name.`);
    setJournalAside(journalFiles(file));
    const db = await newDatabase();
    const { parts } = imageOf(db);
    db.close();
    await replaceFile(file, parts);
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`${file} cannot be created: ${causeOf(error)}.`);
  } finally {
    lock?.release();
  }
  return openStudy(file, listener, options);
}

function recoveryNews(name: string, { replay: { applied, fault } }: LoadedStudy): string | null {
  const recovered = `${name} was not closed properly. ${countOf(applied, 'saved change')} came back from its journal`;
  const setAside = 'The journal was set aside in the same folder';
  if (fault === 'foreign')
    return `The journal beside ${name} belongs to another version of the file, so its changes were not applied. ${setAside}.`;
  if (fault === 'damaged')
    return `${recovered}, but the rest of that is damaged: check your last edits. ${setAside}.`;
  if (fault === 'torn') return `${recovered}; one that was cut off while being saved was dropped.`;
  return applied > 0 ? `${recovered}; nothing was lost.` : null;
}

/** Writes what the journal or a migration changed, so that the open study starts from one clean file. */
async function settle(file: string, loaded: LoadedStudy): Promise<LoadedStudy> {
  fs.rmSync(temporaryPath(file), { force: true });
  if (loaded.migratedFrom !== null) await keepBackup(file, 'upgrade');
  const rewrite = loaded.replay.applied > 0 || loaded.migratedFrom !== null;
  const image = rewrite ? imageOf(loaded.db) : null;
  if (image) await replaceFile(file, image.parts);
  const { fault } = loaded.replay;
  if (fault === 'damaged' || fault === 'foreign') setJournalAside(loaded.journal);
  else for (const journal of loaded.journal) fs.rmSync(journal);
  return image ? { ...loaded, fingerprint: image.fingerprint, size: image.size } : loaded;
}

/** Where it cannot be written, the study opens read-only and the listener is told why. */
export async function openStudy(
  given: string,
  listener: StudyListener,
  options: OpenOptions = {},
): Promise<Study> {
  checkFileHeader(given, options.migrations);
  // Renaming over a link would cut it, and two links to one study must share its lock.
  const file = fs.realpathSync(given);
  const name = path.basename(file);
  const warn = (message: string): void => listener.warned(message);
  const readOnly = ({ db }: LoadedStudy, error: unknown): Study => {
    const message = `${name} is open read-only, because it cannot be written: ${causeOf(error)}. To change it, mend that or copy it to another folder, and open it again.`;
    warn(message);
    return new SqlStudy(path.resolve(given), memoryStorage(db, message), listener);
  };

  let lock: Lock;
  try {
    fs.accessSync(file, fs.constants.W_OK);
    lock = await Lock.acquire(file);
  } catch (error) {
    if (error instanceof UserError) throw error;
    return readOnly(await loadFile(file, options.migrations), error);
  }

  let loaded: LoadedStudy | undefined;
  try {
    loaded = await loadFile(file, options.migrations);
    loaded = await settle(file, loaded);
  } catch (error) {
    lock.release();
    if (!loaded) throw error;
    return readOnly(loaded, error);
  }
  const news = recoveryNews(name, loaded);
  if (news) warn(news);
  const closedWell = (): Promise<void> =>
    keepBackup(file, 'close').catch((error: unknown) =>
      warn(`${name} is saved, but no backup of it could be kept: ${causeOf(error)}.`),
    );
  const storage = new StudyFile({
    ...loaded,
    file,
    lock,
    warn,
    closedWell,
    writeAfterMs: options.writeAfterMs,
  });
  return new SqlStudy(path.resolve(given), storage, listener);
}

/** A study that lives in memory alone: what is done to it is never written. */
export function studyInMemory(name: string, db: Database): Study {
  return new SqlStudy(name, memoryStorage(db), { changed: () => {}, warned: () => {} });
}
