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

function fill(descriptor: number, bytes: Uint8Array): Uint8Array {
  let done = 0;
  while (done < bytes.length) {
    const count = fs.readSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), done);
    if (count === 0) break;
    done += count;
  }
  return bytes.subarray(0, done);
}

export function readHead(file: string): Uint8Array {
  return withFile(file, (descriptor) => fill(descriptor, new Uint8Array(TELLING_BYTES)));
}

/** The file at the start of a larger buffer, for `Database.open`. */
export function readWithRoom(file: string): Uint8Array {
  return withFile(file, (descriptor, size) => {
    if (size > MOST_FILE_BYTES) throw new Error('it is larger than 2 GB');
    return fill(descriptor, new Uint8Array(Math.min(size + ROOM_TO_GROW, MOST_FILE_BYTES)).subarray(0, size));
  });
}

/** Differs between any two states of a study, yet is cheap enough to take before every edit. */
export function fingerprintOf(bytes: Uint8Array, size = bytes.length): string {
  return `${size}/${createHash('sha256').update(bytes.subarray(0, TELLING_BYTES)).digest('hex')}`;
}

export function fingerprintOnDisk(file: string): string {
  return withFile(file, (descriptor, size) =>
    fingerprintOf(fill(descriptor, new Uint8Array(TELLING_BYTES)), size),
  );
}
