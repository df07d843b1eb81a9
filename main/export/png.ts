import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { distPath } from '#main/dist-path';
import { descriptionOf, PX_PER_MM, svgOf, type Drawing } from '#shared/export/drawing';
import { legalText } from '#shared/export/markup';
import { trueType, weightsIn } from './fonts';

/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33;
const MM_PER_INCH = 25.4;

let loaded: Promise<void> | undefined;

function chunk(type: string, data: Buffer): Buffer {
  const content = Buffer.concat([Buffer.from(type), data]);
  const bytes = Buffer.alloc(content.length + 8);
  bytes.writeUInt32BE(data.length);
  content.copy(bytes, 4);
  // Node 18 has no crc32, but a gzip stream ends with the same checksum and its length.
  const zipped = gzipSync(content);
  bytes.writeUInt32BE(zipped.readUInt32LE(zipped.length - 8), content.length + 4);
  return bytes;
}

/** Without it, a journal's checks and a word processor take the image for one of 72 or 96 dpi. */
function resolutionChunk(dpi: number): Buffer {
  const data = Buffer.alloc(9, 1);
  for (const offset of [0, 4]) data.writeUInt32BE(Math.round((1000 * dpi) / MM_PER_INCH), offset);
  return chunk('pHYs', data);
}

const textChunk = (keyword: string, text: string): Buffer =>
  chunk('iTXt', Buffer.from(`${keyword}\0\0\0\0\0${legalText(text)}`));

export async function drawingPng(drawing: Drawing, dpi: number): Promise<Uint8Array> {
  await (loaded ??= initWasm(readFileSync(distPath('resvg.wasm'))));
  const renderer = new Resvg(svgOf(drawing), {
    fitTo: { mode: 'width', value: Math.round(((drawing.width / PX_PER_MM) * dpi) / MM_PER_INCH) },
    background: 'white',
    font: { fontBuffers: weightsIn(drawing.body).map(trueType) },
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  const notes = [textChunk('Title', drawing.title), textChunk('Description', descriptionOf(drawing))];
  return Buffer.concat([
    png.subarray(0, HEADER_BYTES),
    resolutionChunk(dpi),
    ...notes,
    png.subarray(HEADER_BYTES),
  ]);
}
