import { spawnSync } from 'node:child_process';
import { scratchFolder } from './scratch';

const isLinux = process.platform === 'linux';
const hasSqlite = () => !spawnSync('sqlite3', ['-version']).error;

function canMount() {
  const folder = scratchFolder();
  return (
    isLinux &&
    spawnSync('mount', ['-t', 'tmpfs', 'tmpfs', folder]).status === 0 &&
    spawnSync('umount', [folder]).status === 0
  );
}

/** What some tests need of the machine, and whether it is here. */
export const NEEDS = {
  'Linux and root': () => isLinux && process.getuid() === 0,
  'the right to mount a small disk': canMount,
  sqlite3: hasSqlite,
  Poppler: () => !spawnSync('pdftoppm', ['-v']).error,
  'Linux and sqlite3': () => isLinux && hasSqlite(),
  'symbolic links': () => process.platform !== 'win32',
  'files that can be renamed while open': () => process.platform !== 'win32',
  'Windows, or Wine through PARTUM_WINDOWS_NODE': () =>
    process.platform === 'win32' || Boolean(process.env.PARTUM_WINDOWS_NODE),
};
