import { UserError } from '#shared/errors';
import { chosen, once, sampledRecording, tracesWith, typical } from './channels';
import { FHRMA_CREDIT } from './credits';
import { checkLength } from './limits';
import { parseName } from './names';
import { AmbiguityError, type Parsed, type Reading } from './source';

// Little-endian: a uint32 Unix time, then per sample FHR1, FHR2 and in .fhrm the maternal rate (uint16, in
// quarters of a bpm), TOCO (uint8, in halves) and a quality byte.
const RATE_HZ = 4;
const START_BYTES = 4;
const FRAME_BYTES = { fhr: 6, fhrm: 8 };
const MERGED = 'FHR2, else FHR1';

/** Two sensors on one heart differ by about 2 bpm; two hearts by more. */
const TWINS = { apartBpm: 5, overlapS: 300 };

/** The share of frames whose rates a monitor could have written. */
function plausibleShare(bytes: Buffer, frame: number): number {
  const count = Math.min(Math.floor((bytes.length - START_BYTES) / frame), 50_000);
  let plausible = 0;
  for (let i = 0; i < count; i++) {
    let isPlausible = true;
    for (let at = 0; at < frame - 2; at += 2) {
      const bpm = bytes.readUInt16LE(START_BYTES + i * frame + at) / 4;
      if (bpm !== 0 && (bpm < 25 || bpm > 300)) isPlausible = false;
    }
    if (isPlausible) plausible++;
  }
  return count > 0 ? plausible / count : 0;
}

/** The format has no signature, so a file with another ending must fit it very well. */
export function fhrmaFrameOf(bytes: Buffer, ending: string): number | undefined {
  const named = ending === 'fhr' || ending === 'fhrm' ? FRAME_BYTES[ending] : undefined;
  if (named && plausibleShare(bytes, named) > 0.9) return named;
  const fits = Object.values(FRAME_BYTES).filter(
    (frame) =>
      bytes.length > 1000 &&
      (bytes.length - START_BYTES) % frame === 0 &&
      plausibleShare(bytes, frame) > 0.99,
  );
  return fits.length === 1 && bytes.subarray(START_BYTES).some(Boolean) ? fits[0] : undefined;
}

/** FHR1 is the Doppler probe and FHR2 the scalp electrode, which is the better one wherever it has a value. */
function merge(doppler: Float64Array, scalp: Float64Array): Float64Array {
  const apart = doppler.map((bpm, i) => (bpm > 0 && scalp[i] > 0 ? Math.abs(bpm - scalp[i]) : -1));
  const overlap = apart.filter((bpm) => bpm >= 0);
  if (overlap.length > TWINS.overlapS * RATE_HZ && typical(overlap, () => true) > TWINS.apartBpm)
    throw new AmbiguityError(
      'channel',
      '"FHR1" and "FHR2" follow different hearts, as with twins. Choose one.',
    );
  return scalp.map((bpm, i) => bpm || doppler[i]);
}

export function readFhrma(bytes: Buffer, frame: number, stem: string, reading: Reading): Parsed {
  const count = Math.floor((bytes.length - START_BYTES) / frame);
  if (START_BYTES + count * frame < bytes.length)
    throw new UserError('It is cut short in the middle of a sample.');
  checkLength(count, RATE_HZ);

  const channel = (label: string, values: () => Float64Array) => ({
    label,
    ...parseName(label),
    rateHz: RATE_HZ,
    values: once(values),
  });
  const stored = (label: string, read: (frameAt: number) => number) =>
    channel(label, () => new Float64Array(count).map((_, i) => read(START_BYTES + i * frame)));
  const [first, second] = [0, 2].map((at, i) =>
    stored(`FHR${i + 1}`, (frameAt) => bytes.readUInt16LE(frameAt + at) / 4),
  );
  const merged = channel(MERGED, () => merge(first.values(), second.values()));
  const channels = [
    first,
    second,
    ...(frame === FRAME_BYTES.fhrm ? [stored('MHR', (at) => bytes.readUInt16LE(at + 4) / 4)] : []),
    stored('TOCO', (at) => bytes[at + frame - 2] / 2),
    merged,
  ];
  reading.detected.columns = channels.map(({ label }) => label);

  const fetal = chosen(channels, 'channel', reading.options) ?? merged;
  const unixTime = bytes.readUInt32LE(0);
  return {
    recording: sampledRecording(tracesWith(fetal, channels, reading), reading),
    startedAt: unixTime > 0 ? new Date(unixTime * 1000).toISOString() : null,
    // The public files have these names, and their dates were blanked.
    credit: unixTime === 0 && /^((train|test)\d\d$|Example \d+ )/.test(stem) ? FHRMA_CREDIT : null,
  };
}
