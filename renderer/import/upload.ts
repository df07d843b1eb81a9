import type { CallInput } from '#shared/api/index';
import { UserError } from '#shared/errors';
import { LARGEST_BATCH_BYTES, LARGEST_FILE_BYTES } from '#shared/import/options';
import { bytesOf, type PickedFile } from '../host/files';
import { call } from '../host/service';

const MESSAGE = { bytes: 4 * 2 ** 20, files: 200 };

const sentSize = ({ file }: PickedFile): number => (file.size > LARGEST_FILE_BYTES ? 0 : file.size);

/** Reads files as one blob, since each read is a round trip to the browser's own process. */
async function load(picked: PickedFile[], unreadable: string[]): Promise<CallInput<'import.stage'>['files']> {
  try {
    const all = await bytesOf(new Blob(picked.filter(sentSize).map(({ file }) => file)));
    let end = 0;
    return picked.map((one) => ({
      name: one.path,
      size: one.file.size,
      bytes: all.subarray(end, (end += sentSize(one))),
    }));
  } catch {
    if (picked.length > 1) return (await Promise.all(picked.map((one) => load([one], unreadable)))).flat();
    unreadable.push(picked[0].path);
    return [];
  }
}

/** Hands files to the service, a few at a time. Returns the paths of those that could not be opened. */
export async function upload(
  batch: string,
  picked: PickedFile[],
  progress: (done: number) => void,
  isWanted: () => boolean,
): Promise<string[]> {
  if (picked.reduce((sum, file) => sum + sentSize(file), 0) > LARGEST_BATCH_BYTES)
    throw new UserError(
      `One import takes up to ${LARGEST_BATCH_BYTES / 2 ** 30} GB. Import the files in parts.`,
    );
  const unreadable: string[] = [];
  for (let from = 0; from < picked.length && isWanted();) {
    let [to, bytes] = [from + 1, sentSize(picked[from])];
    while (to < picked.length && to - from < MESSAGE.files && (bytes += sentSize(picked[to])) < MESSAGE.bytes)
      to++;
    const files = await load(picked.slice(from, to), unreadable);
    if (isWanted()) await call('import.stage', { batch, files });
    progress((from = to));
  }
  return unreadable;
}
