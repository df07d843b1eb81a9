import { inflateSync } from 'node:zlib';
import { UserError } from '#shared/errors';

/** Each call takes a fresh chunk, and most blobs are far smaller. */
const MOST_CHUNK_BYTES = 64 * 1024;

/** `mostBytes` stops a small crafted blob from filling the memory. */
export function inflate(data: Uint8Array, mostBytes: number, what: string): Buffer {
  try {
    return inflateSync(data, {
      maxOutputLength: mostBytes,
      chunkSize: Math.min(MOST_CHUNK_BYTES, 1024 + 4 * data.length),
    });
  } catch (error) {
    const cause = error instanceof RangeError ? 'it unpacks to an impossible size' : 'it cannot be unpacked';
    throw new UserError(`${what} is damaged: ${cause}.`);
  }
}

/** A copy with its own memory. A Buffer may be a view of a larger one, all of which would cross to another thread. */
export function ownBytes(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(bytes);
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}
