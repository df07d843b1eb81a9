import { standardNormal, type Random } from '#shared/numeric/random';
import { RATE_HZ, type Labour } from './labour';

/** 1 where the signal is lost: many short dropouts and a few long ones, more of them while pushing. */
export function lossMask(n: number, share: number, { secondStageS, random }: Labour): Uint8Array {
  const lost = new Uint8Array(n);
  const normal = standardNormal(random);
  const pushingFrom = secondStageS * RATE_HZ;
  for (let left = Math.round(share * n); left > 0;) {
    const from = random() < 0.15 ? pushingFrom : 0;
    let i = Math.floor(from + random() * (n - from));
    const end = Math.min(n, i + RATE_HZ * Math.min(180, 1.5 + Math.exp(1.6 + 1.3 * normal())));
    for (; i < end && left > 0; i++) {
      left -= 1 - lost[i];
      lost[i] = 1;
    }
  }
  return lost;
}

/** What a monitor writes: quarters of a bpm, and 0 for lost signal. */
export function monitorSamples(bpm: Float64Array, lost: Uint8Array): Float64Array {
  return bpm.map((value, i) => (lost[i] ? 0 : Math.round(4 * value) / 4));
}

/** R-peak times to the millisecond, as from a scalp electrode. Beats during lost signal go undetected. */
export function detectedPeaks(bpm: Float64Array, lost: Uint8Array, random: Random): Float64Array {
  const normal = standardNormal(random);
  const peaks = [0];
  for (let timeS = 60 / bpm[0]; timeS * RATE_HZ < bpm.length;) {
    const i = Math.floor(timeS * RATE_HZ);
    if (!lost[i]) peaks.push(Math.round(1000 * timeS) / 1000);
    timeS += 60 / bpm[i] + 0.0007 * normal();
  }
  return Float64Array.from(peaks);
}
