import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';
import { chunksOf } from './text-file';

const GZIP_BYTES = { header: 10, trailer: 8 };
const DEFLATED = 8;
/** The same export gives the same bytes, and tells no date. */
const NO_DATE = new Date(1980, 0, 1);

export interface ZipEntry {
  file: ZipInputFile;
  deflated: Uint8Array<ArrayBuffer>;
}

/** Node deflates far faster than JavaScript can, and a gzip stream holds both that and the checksum that ZIP wants. */
export async function zipEntry(filename: string, pieces: Iterable<string>): Promise<ZipEntry> {
  const gzip = await pipeline(chunksOf(pieces), createGzip({ level: 1 }), buffer);
  const end = gzip.length - GZIP_BYTES.trailer;
  return {
    file: {
      filename,
      size: gzip.readUInt32LE(end + 4),
      crc: gzip.readUInt32LE(end),
      compression: DEFLATED,
      mtime: NO_DATE,
    },
    deflated: gzip.subarray(GZIP_BYTES.header, end),
  };
}

export function zipArchive(entries: readonly ZipEntry[]): Uint8Array {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const { file, deflated } of entries) {
    zip.add(file);
    file.ondata?.(null, deflated, true);
  }
  zip.end();
  return Buffer.concat(chunks);
}
