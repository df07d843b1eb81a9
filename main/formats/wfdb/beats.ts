import { UserError } from '#shared/errors';
import { checkCount, LIMITS } from '../limits';

// The MIT format of annot(5): 16-bit words with a type in the top 6 bits and a time step in the other 10.

/** Fetal ones first. */
export const BEAT_ENDINGS = ['fqrs', 'atr', 'qrs', 'qrsc', 'wqrs', 'sqrs', 'gqrs', 'xqrs', 'ecg', 'mqrs'];

/** The types for which WFDB's `isqrs` holds. */
const BEAT_TYPES = new Set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 25, 30, 31, 34, 35, 38, 41]);
const SKIP = 59;
const AUX = 63;

export interface BeatAnnotations {
  /** Sample numbers, increasing. */
  samples: Float64Array;
  /** Where the file states its own time resolution. */
  rateHz?: number;
  /** False where the closing word is missing. */
  complete: boolean;
}

export function parseBeats(bytes: Buffer): BeatAnnotations {
  const samples: number[] = [];
  let rateHz: number | undefined;
  let time = 0;
  let at = 0;
  for (; at + 2 <= bytes.length; at += 2) {
    const word = bytes.readUInt16LE(at);
    if (word === 0) break;
    const [type, step] = [word >> 10, word & 0x3ff];
    if (type === SKIP) {
      if (at + 6 > bytes.length) throw new UserError('The annotation file is cut short.');
      time += (bytes.readInt16LE(at + 2) << 16) | bytes.readUInt16LE(at + 4);
      at += 4;
    } else if (type === AUX) {
      const resolution = /^## time resolution: ([\d.]+)/.exec(
        bytes.toString('latin1', at + 2, at + 2 + step),
      );
      if (resolution) rateHz = Number(resolution[1]);
      at += step + (step & 1);
    } else if (type < SKIP) {
      time += step;
      // A beat that is marked on several leads counts once.
      if (BEAT_TYPES.has(type) && time > (samples.at(-1) ?? -1)) samples.push(time);
      checkCount(samples.length, LIMITS.samples, 'beats');
    }
  }
  return { samples: Float64Array.from(samples), rateHz, complete: at + 2 <= bytes.length };
}

export function hasClosingWord(bytes: Buffer): boolean {
  return bytes.length % 2 === 0 && bytes.readUInt16LE(bytes.length - 2) === 0;
}
