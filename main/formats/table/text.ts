import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { AmbiguityError } from '../source';

const MARKS: [encoding: string, mark: number[]][] = [
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
  ['UTF-8', [0xef, 0xbb, 0xbf]],
];
const SAMPLE_BYTES = 4096;

/** By its byte-order mark, or for UTF-16 by the zero half of its ASCII characters. */
function markedEncoding(bytes: Buffer): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (marked) return marked[0];
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  const asciiShare = (side: number): number => {
    let count = 0;
    for (let i = 0; i < pairs; i++) {
      const byte = bytes[2 * i + side];
      if (bytes[2 * i + 1 - side] === 0 && byte < 127 && (byte >= 32 || (byte >= 9 && byte <= 13))) count++;
    }
    return count / pairs;
  };
  return ['UTF-16LE', 'UTF-16BE'].find((_, side) => asciiShare(side) > 0.8);
}

export function isText(bytes: Buffer): boolean {
  if (markedEncoding(bytes)) return true;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const controls = sample.filter(
    (byte) => byte < 9 || (byte > 13 && byte < 26) || (byte > 27 && byte < 32),
  ).length;
  return controls <= 1 + sample.length / 100 && controls < sample.length;
}

/** How well a code page turns the bytes into words of one script, 0…1. */
function wordShare(text: string, script: RegExp): number {
  const words = text.match(/[A-Za-z\u0080-\uffff]*[\u0080-\uffff][A-Za-z]*/g) ?? [];
  return words.filter((word) => script.test(word)).length / Math.max(1, words.length);
}

/**
 * Chardet needs running text, and a table has only a few words. So a code page that gives nothing but
 * well-formed words of its own script goes first.
 */
const CODE_PAGES: [encoding: string, word: RegExp][] = [
  ['windows-1252', /^(?!.*[\u0080-\uffff]{3})(?=.*[A-Za-z]|.$)[A-Za-zÀ-ÖØ-öø-ÿœŒ°µ²–—‘’“”…€±\u00a0]+$/],
  ['windows-1251', /^([А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁ]+)$/],
  ['Shift_JIS', /^(?=.*[ぁ-ヿ])[A-Za-zぁ-ヿ一-鿿、。]+$/],
  ['macintosh', /^(?=.*[A-Za-z])[A-ZÀ-Ü]?[a-zß-öø-ÿœ]+$/],
  ['windows-1250', /^(?=.*[A-Za-z])[A-ZÁ-Ž]?[a-zá-öø-ýăąćčďđęěĺľłńňőŕřśşšţťůűźżž]+$/],
  ['EUC-KR', /^[A-Za-z가-힣]+$/],
];

function guessCodePage(bytes: Buffer): string {
  const lines = bytes.toString('latin1', 0, 2 ** 20).split(/[\r\n]/);
  const sample = Buffer.from(
    lines
      .filter((line) => /[\x80-\xff]/.test(line))
      .slice(0, 200)
      .map((line) => line.slice(0, 500))
      .join('\n'),
    'latin1',
  );
  const wellFormed = CODE_PAGES.find(
    ([encoding, word]) => wordShare(iconv.decode(sample, encoding), word) === 1,
  );
  if (wellFormed) return wellFormed[0];
  // Common Chinese has both bytes of each character in this range; the words of an alphabet may be of odd length.
  if (/^(?:[\t\n -~]|[\xa1-\xd7][\xa1-\xfe])*$/.test(sample.toString('latin1'))) return 'GB18030';
  const words = Buffer.from(
    (sample.toString('latin1').match(/[@-~]*[\x80-\xff][@-~\x80-\xff]*/g) ?? []).join(' ').repeat(8),
    'latin1',
  );
  const guess = chardet
    .analyse(words)
    .find(({ name }) => !name.startsWith('UTF') && iconv.encodingExists(name))?.name;
  return !guess || guess === 'ISO-8859-1' ? 'windows-1252' : guess;
}

/** UTF-8 with a few damaged bytes, as opposed to a code page. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const characters = bytes.toString('utf8', 0, 2 ** 20).match(/[\u0080-\uffff]/g) ?? [];
  return characters.filter((character) => character === '\ufffd').length <= characters.length / 3;
}

export interface DecodedText {
  /** With \n for every line end. */
  text: string;
  encoding: string;
  guessed: boolean;
}

export function decodeText(bytes: Buffer, asked?: string): DecodedText {
  if (asked !== undefined && !iconv.encodingExists(asked))
    throw new AmbiguityError('encoding', `"${String(asked)}" is not a known text encoding.`);
  const certain = markedEncoding(bytes) ?? asked ?? (isUtf8(bytes) ? 'UTF-8' : undefined);
  const encoding = certain ?? (isMostlyUtf8(bytes) ? 'UTF-8' : guessCodePage(bytes));
  const text = encoding === 'UTF-8' ? bytes.toString('utf8') : iconv.decode(bytes, encoding);
  // DOS programs end a file with Ctrl-Z.
  const body = text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
  return { text: body.replace(/\r\r\n|\r\n?/g, '\n'), encoding, guessed: !certain };
}
