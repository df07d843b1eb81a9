// Where each kind of dialog was last answered. Losing that costs nothing, so no failure here stops work.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { makeFolder } from '#main/file-system';
import { dataFolder } from '#main/user-folders';

const foldersSchema = z.object({ studies: z.string().optional(), files: z.string().optional() });
type Folders = z.infer<typeof foldersSchema>;
export type FolderKind = keyof Folders;

const foldersFile = (): string => path.join(dataFolder(), 'last-folders.json');

function read(): Folders {
  try {
    return foldersSchema.parse(JSON.parse(readFileSync(foldersFile(), 'utf8')));
  } catch {
    return {};
  }
}

/** Unless it is gone, as a stick may be. */
export function lastFolder(kind: FolderKind): string | undefined {
  const folder = read()[kind];
  return folder && existsSync(folder) ? folder : undefined;
}

export function rememberFolder(kind: FolderKind, folder: string): void {
  try {
    makeFolder(dataFolder(), 0o700);
    writeFileSync(foldersFile(), JSON.stringify({ ...read(), [kind]: folder }));
  } catch {
    // The next dialog starts where this one did.
  }
}
