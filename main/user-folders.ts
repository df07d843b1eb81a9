import { homedir } from 'node:os';
import path from 'node:path';

/** Preferences and backups. `PARTUM_HOME` moves it, for portable installations. */
export function dataFolder(): string {
  const { PARTUM_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (PARTUM_HOME) return path.resolve(PARTUM_HOME);
  // Local, not Roaming: a roaming profile is copied to a server, and backups hold patient data.
  if (process.platform === 'win32')
    return path.join(LOCALAPPDATA ?? path.join(homedir(), 'AppData/Local'), 'Partum');
  if (process.platform === 'darwin') return path.join(homedir(), 'Library/Application Support/Partum');
  return path.join(XDG_DATA_HOME ?? path.join(homedir(), '.local/share'), 'partum');
}

/** Where new studies go. Not under Documents, which is often synchronised to a cloud. */
export function studiesFolder(): string {
  return process.env.PARTUM_HOME ? path.join(dataFolder(), 'studies') : path.join(homedir(), 'Partum');
}
