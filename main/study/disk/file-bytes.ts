import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { PAGE_BYTES } from '../sql/schema';

/** The largest buffer that every supported runtime can make. */
export const MOST_FILE_BYTES = 2 ** 31 - 2 ** 21;
/** Address space only: pages that are never touched take no memory. */
const ROOM_TO_GROW = 2 ** 29;
/** SQLite's header, with its change counter, and the page of the `revision` table. */
const TELLING_BYTES = 2 * PAGE_BYTES;

function withFile<Result>(file: string, use: (descriptor: number, size: number) => Result): Result {
  const descriptor = fs.openSync(file, 'r');
  try {
    return use(descriptor, fs.fstatSync(descriptor).size);
  } finally {
    fs.closeSync(descriptor);
  }
}

function headOf(descriptor: number): Uint8Array {
  const head = new Uint8Array(TELLING_BYTES);
  return head.subarray(0, fs.readSync(descriptor, head, 0, head.length, 0));
}

export function readHead(file: string): Uint8Array {
  return withFile(file, headOf);
}

/** The file at the start of a larger buffer, for `Database.open`. */
export async function readWithRoom(file: string): Promise<Uint8Array> {
  const handle = await fs.promises.open(file, 'r');
  try {
    const { size } = await handle.stat();
    if (size > MOST_FILE_BYTES) throw new Error('it is larger than 2 GB');
    const bytes = new Uint8Array(Math.min(size + ROOM_TO_GROW, MOST_FILE_BYTES)).subarray(0, size);
    const readPart = async (start: number, end: number): Promise<void> => {
      for (let at = start; at < end;) {
        const { bytesRead } = await handle.read(bytes, at, end - at, at);
        if (bytesRead === 0) throw new Error('it changed while it was read');
        at += bytesRead;
      }
    };
    // Most of the time goes into touching fresh memory, which two threads do side by side.
    const half = Math.floor(size / 2);
    await Promise.all([readPart(0, half), readPart(half, size)]);
    return bytes;
  } finally {
    await handle.close();
  }
}

/** Differs between any two states of a study, yet is cheap enough to take before every edit. */
export function fingerprintOf(bytes: Uint8Array, size = bytes.length): string {
  return `${size}/${createHash('sha256').update(bytes.subarray(0, TELLING_BYTES)).digest('hex')}`;
}

export function fingerprintOnDisk(file: string): string {
  return withFile(file, (descriptor, size) => fingerprintOf(headOf(descriptor), size));
}
