import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { UserError } from '#shared/errors';
import { storedBytes, type FileRef } from './files';
import { checkCount, checkFileSize, LIMITS, megabytes } from './limits';

// Layouts from PKWARE's APPNOTE, section 4.3. Only the directory is read here, so that an archive of any
// size costs little memory and each member can be unpacked by another thread.
const END_RECORD = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const LONGEST_TAIL = 20 + 22 + 0xffff;
const DAMAGED = 'The zip archive is damaged or cut short.';

export function isZip(start: Buffer): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(start.toString('latin1', 0, 4));
}

function readDirectory(archive: FileRef): Buffer {
  const tail = storedBytes(archive, Math.max(0, archive.size - LONGEST_TAIL), LONGEST_TAIL);
  const end = tail.lastIndexOf(END_RECORD);
  if (end < 0) throw new UserError(DAMAGED);
  let [length, offset] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const record = storedBytes(archive, Number(tail.readBigUInt64LE(end - 12)), 56);
    [length, offset] = [Number(record.readBigUInt64LE(40)), Number(record.readBigUInt64LE(48))];
  }
  if (offset + length > archive.size) throw new UserError(DAMAGED);
  checkFileSize(length, 'has a list of contents of');
  return storedBytes(archive, offset, length);
}

/** Replaces the numbers that did not fit 32 bits by those of the Zip64 extra field. */
function widen(numbers: number[], extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    let next = at - 4;
    return numbers.map((value) =>
      value === IN_ZIP64_FIELD ? Number(extra.readBigUInt64LE((next += 8))) : value,
    );
  }
  return numbers;
}

/** Code page 437 unless flagged as UTF-8 (appendix D), but many tools write UTF-8 without the flag. */
function decodeName(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'cp437');
}

function members(archive: FileRef): FileRef[] {
  const directory = readDirectory(archive);
  const files: FileRef[] = [];
  let [unpacked, packed] = [0, 0];
  for (let at = 0; at < directory.length;) {
    const entry = directory.subarray(at);
    if (entry.readUInt32LE(0) !== DIRECTORY_ENTRY) throw new UserError(DAMAGED);
    const nameEnd = 46 + entry.readUInt16LE(28);
    const extraEnd = nameEnd + entry.readUInt16LE(30);
    at += extraEnd + entry.readUInt16LE(32);
    const name = decodeName(entry.subarray(46, nameEnd)).replaceAll('\\', '/');
    if (name.endsWith('/')) continue;

    const method = entry.readUInt16LE(10);
    if (entry.readUInt16LE(8) & 1) throw new UserError('The zip archive has a password. Unpack it first.');
    if (method !== 0 && method !== 8)
      throw new UserError('The zip archive uses a compression other than Deflate. Unpack it first.');
    const [size, length, headerAt] = widen(
      [24, 20, 42].map((field) => entry.readUInt32LE(field)),
      entry.subarray(nameEnd, extraEnd),
    );
    checkCount(files.length + 1, LIMITS.archiveFiles, 'files');
    if ((unpacked += size) > LIMITS.archiveBytes)
      throw new UserError(`It unpacks to more than the limit of ${megabytes(LIMITS.archiveBytes)}.`);

    const header = storedBytes(archive, headerAt, 30);
    const offset = headerAt + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    // Members that overlap could otherwise fill the memory from a small archive.
    if (offset + length > archive.size || (packed += length) > archive.size) throw new UserError(DAMAGED);
    const { stored } = archive;
    files.push({
      name: `${archive.name}/${name}`,
      size,
      // A copy: sending a view to another thread would send the whole archive.
      stored:
        stored instanceof Uint8Array
          ? new Uint8Array(stored.subarray(offset, offset + length))
          : { path: stored.path, offset: stored.offset + offset, length },
      packing: { deflated: method === 8, crc: entry.readUInt32LE(16) },
    });
  }
  return files;
}

/** The files of an archive, named `archive/member`. */
export function zipMembers(archive: FileRef): FileRef[] {
  try {
    return members(archive);
  } catch (error) {
    throw error instanceof RangeError ? new UserError(DAMAGED) : error;
  }
}

/** Workbooks and other office documents are zip archives too. */
export function isOfficeDocument(files: FileRef[]): boolean {
  return files.some(({ name }) => /\/(\[Content_Types\]\.xml|META-INF\/manifest\.xml)$/.test(name));
}
