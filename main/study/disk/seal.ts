import { createHash } from 'node:crypto';
import type { Database } from '../sql/database';
import { fingerprintOf } from './file-bytes';

// SQLite cannot tell a changed digit from a stored one, so a checksum follows the last page, where SQLite never looks.
const LABEL = Buffer.from('PARTUM SHA-256');
const COUNTER = { start: 24, end: 28 };
const SEAL_BYTES = LABEL.length + COUNTER.end - COUNTER.start + 32;

/** With the header's change counter, which any other SQLite raises when it writes: that voids the seal. */
const openingOf = (pages: Uint8Array): Buffer =>
  Buffer.concat([LABEL, pages.subarray(COUNTER.start, COUNTER.end)]);

const sealOf = (pages: Uint8Array): Buffer =>
  Buffer.concat([openingOf(pages), createHash('sha256').update(pages).digest()]);

/** A study as it is written. In parts, since joining them would copy all of it once more. */
interface FileImage {
  parts: Uint8Array[];
  size: number;
  fingerprint: string;
}

export function imageOf(db: Database): FileImage {
  const pages = db.export();
  const size = pages.length + SEAL_BYTES;
  return { parts: [pages, sealOf(pages)], size, fingerprint: fingerprintOf(pages, size) };
}

export function fileBytesOf(db: Database): Uint8Array {
  return Buffer.concat(imageOf(db).parts);
}

/** `absent` where another program wrote last. */
export function unseal(bytes: Uint8Array): { pages: Uint8Array; seal: 'intact' | 'broken' | 'absent' } {
  const [pages, seal] = [bytes.subarray(0, -SEAL_BYTES), bytes.subarray(-SEAL_BYTES)];
  const opening = openingOf(bytes);
  if (!opening.equals(seal.subarray(0, opening.length))) return { pages: bytes, seal: 'absent' };
  return { pages, seal: sealOf(pages).equals(seal) ? 'intact' : 'broken' };
}
