import { deflateSync, gzipSync } from 'node:zlib';
import { descriptionOf, PX_PER_MM, type Drawing } from '#shared/export/drawing';
import { legalText } from '#shared/export/markup';
import { Pixels } from './raster/pixels';
import type { Shape } from './shapes';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** Eight bits each of red, green and blue; deflated, and not interlaced. */
const PIXEL_FORMAT = [8, 2, 0, 0, 0];
const MM_PER_INCH = 25.4;

function chunk(type: string, data: Buffer): Buffer {
  const content = Buffer.concat([Buffer.from(type), data]);
  const bytes = Buffer.alloc(content.length + 8);
  bytes.writeUInt32BE(data.length);
  content.copy(bytes, 4);
  // Node 18 has no crc32, but a gzip stream ends with the same checksum and its length.
  const zipped = gzipSync(content, { level: 0 });
  bytes.writeUInt32BE(zipped.readUInt32LE(zipped.length - 8), content.length + 4);
  return bytes;
}

function headerChunk(width: number, height: number): Buffer {
  const size = Buffer.alloc(8);
  size.writeUInt32BE(width);
  size.writeUInt32BE(height, 4);
  return chunk('IHDR', Buffer.concat([size, Buffer.from(PIXEL_FORMAT)]));
}

/** Without it, a journal's checks and a word processor take the image for one of 72 or 96 dpi. */
function resolutionChunk(dpi: number): Buffer {
  const data = Buffer.alloc(9, 1);
  for (const offset of [0, 4]) data.writeUInt32BE(Math.round((1000 * dpi) / MM_PER_INCH), offset);
  return chunk('pHYs', data);
}

const textChunk = (keyword: string, text: string): Buffer =>
  chunk('iTXt', Buffer.from(`${keyword}\0\0\0\0\0${legalText(text)}`));

/** `shapes` are those of the drawing. */
export function drawingPng(drawing: Drawing, shapes: readonly Shape[], dpi: number): Uint8Array {
  const width = Math.round(((drawing.width / PX_PER_MM) * dpi) / MM_PER_INCH);
  const scale = width / drawing.width;
  const height = Math.round(drawing.height * scale);
  const pixels = new Pixels(width, height, scale);
  for (const shape of shapes) pixels.add(shape);
  return Buffer.concat([
    SIGNATURE,
    headerChunk(width, height),
    resolutionChunk(dpi),
    textChunk('Title', drawing.title),
    textChunk('Description', descriptionOf(drawing)),
    // A plot is mostly white, and packs as well with no filter.
    chunk('IDAT', deflateSync(pixels.bytes, { level: 3, chunkSize: 256 * 1024 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
