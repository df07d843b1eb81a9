import type { ExportFile } from '#shared/export/options';

export function textFile(name: string, text: string): ExportFile {
  return { name, bytes: new TextEncoder().encode(text) };
}

const CHARACTERS_AT_ONCE = 32_000;

/** In UTF-8, a little at a time: a table's whole text would take several times the memory of its bytes. */
export function* chunksOf(pieces: Iterable<string>): Generator<Buffer> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < CHARACTERS_AT_ONCE) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

export function bytesOfPieces(pieces: Iterable<string>): Buffer {
  return Buffer.concat([...chunksOf(pieces)]);
}
