import { readFileSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { distPath } from '#main/dist-path';
import { descriptionOf, PX_PER_MM, svgOf, type Drawing } from '#shared/export/drawing';
import { legalText } from '#shared/export/markup';
import { trueType, weightsIn } from './fonts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** Eight bits each of red, green and blue; deflated, and not interlaced. */
const PIXEL_FORMAT = [8, 2, 0, 0, 0];
const MM_PER_INCH = 25.4;

let loaded: Promise<void> | undefined;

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

/**
 * Drops the alpha of opaque `pixels`, in place, and puts a 0 before each row, for no filter. A plot is mostly white,
 * and packs as well so in a sixth of resvg's own time.
 */
function pixelChunk(pixels: Uint8Array, width: number, height: number): Buffer {
  const colours = new Uint32Array(pixels.buffer, pixels.byteOffset, width * height);
  const rowBytes = 1 + 3 * width;
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = y * rowBytes + 1; x < width; x++, at += 3) {
      const colour = colours[y * width + x];
      pixels[at] = colour;
      pixels[at + 1] = colour >> 8;
      pixels[at + 2] = colour >> 16;
    }
    pixels[y * rowBytes] = 0;
  }
  return chunk('IDAT', deflateSync(pixels.subarray(0, rowBytes * height), { level: 3 }));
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
  const { pixels, width, height } = image;
  image.free();
  renderer.free();
  return Buffer.concat([
    SIGNATURE,
    headerChunk(width, height),
    resolutionChunk(dpi),
    textChunk('Title', drawing.title),
    textChunk('Description', descriptionOf(drawing)),
    pixelChunk(pixels, width, height),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
