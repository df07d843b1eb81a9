import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { dataFolder } from '#main/user-folders';
import type { Backup } from '#shared/api/recovery';
import { renameWithRetries } from './disk/durable';
import { fingerprintOnDisk } from './disk/file-bytes';

const LATEST_CLOSES = 3;
/** Besides those, the last close of each of this many days. */
const DAYS = 5;
const UPGRADES = 2;
/** Of all studies together. */
const MOST_BYTES = 4 * 2 ** 30;

const NAME = /^(\d{4}-\d\d-\d\d)T(\d\d)(\d\d)(\d\d\.\d{3})Z-(close|upgrade)\.partum$/;

const backupsRoot = (): string => path.join(dataFolder(), 'backups');

/** Works for a study that is gone, too. */
export function realPathOf(file: string): string {
  if (fs.existsSync(file)) return fs.realpathSync(file);
  const folder = path.dirname(path.resolve(file));
  return path.join(fs.existsSync(folder) ? fs.realpathSync(folder) : folder, path.basename(file));
}

/** By the study's path, since a damaged file cannot say which study it was. */
export function backupFolder(file: string): string {
  const real = realPathOf(file);
  const digest = createHash('sha256').update(real).digest('hex').slice(0, 12);
  return path.join(backupsRoot(), `${path.parse(real).name.slice(0, 40)}-${digest}`);
}

const namesIn = (folder: string): string[] =>
  fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [];

function backupsIn(folder: string): Backup[] {
  return namesIn(folder)
    .sort()
    .reverse()
    .flatMap((id) => {
      const [, day, hours, minutes, seconds, reason] = NAME.exec(id) ?? [];
      const bytes = fs.statSync(path.join(folder, id), { throwIfNoEntry: false })?.size;
      if (!day || bytes === undefined) return [];
      return [
        { id, at: `${day}T${hours}:${minutes}:${seconds}Z`, reason: reason as Backup['reason'], bytes },
      ];
    });
}

/** Newest first. */
export function listBackups(file: string): Backup[] {
  return backupsIn(backupFolder(file));
}

/** Of one study's backups, newest first, those that are no longer kept. */
export function outlived(backups: Backup[]): Backup[] {
  const closes = backups.filter(({ reason }) => reason === 'close');
  const lastOfDay = closes.filter(({ at }, index) => at.slice(0, 10) !== closes[index - 1]?.at.slice(0, 10));
  const upgrades = backups.filter(({ reason }) => reason === 'upgrade');
  const kept = new Set([
    ...closes.slice(0, LATEST_CLOSES),
    ...lastOfDay.slice(0, DAYS),
    ...upgrades.slice(0, UPGRADES),
  ]);
  return backups.filter((backup) => !kept.has(backup));
}

/** Oldest first, and a study's only or newest backup last of all. `spared` stays whatever its size. */
export function trimBackups(spared: string, mostBytes = MOST_BYTES): void {
  const all = namesIn(backupsRoot()).flatMap((name) => {
    const folder = path.join(backupsRoot(), name);
    return backupsIn(folder).map((backup, age) => ({
      ...backup,
      file: path.join(folder, backup.id),
      newest: age === 0,
    }));
  });
  let total = all.reduce((sum, { bytes }) => sum + bytes, 0);
  all.sort((a, b) => Number(a.newest) - Number(b.newest) || a.at.localeCompare(b.at));
  for (const { file, bytes } of all) {
    if (total <= mostBytes || file === spared) continue;
    fs.rmSync(file, { force: true });
    total -= bytes;
  }
}

/** Copies the study file, unless the newest backup is of the same state. The caller holds the study's lock. */
export async function keepBackup(file: string, reason: Backup['reason']): Promise<void> {
  const folder = backupFolder(file);
  const newest = backupsIn(folder).find((backup) => backup.reason === reason);
  if (newest && fingerprintOnDisk(path.join(folder, newest.id)) === fingerprintOnDisk(file)) return;

  // They hold patients' data.
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const partial = path.join(folder, 'partial');
  const target = path.join(folder, `${new Date().toISOString().replaceAll(':', '')}-${reason}.partum`);
  try {
    await fs.promises.copyFile(file, partial, fs.constants.COPYFILE_FICLONE);
    const copy = await fs.promises.open(partial, 'r+');
    await copy.sync().finally(() => copy.close());
    await renameWithRetries(partial, target);
  } finally {
    fs.rmSync(partial, { force: true });
  }
  for (const { id } of outlived(backupsIn(folder))) fs.rmSync(path.join(folder, id), { force: true });
  trimBackups(target);
}
