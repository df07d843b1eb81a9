import { between, type Labour, type PlantedEvent } from './labour';

type DecelerationType = NonNullable<PlantedEvent['type']>;

function contractionsOf({ durationS, secondStageS, random }: Labour): PlantedEvent[] {
  const contractions: PlantedEvent[] = [];
  const periodS = between(random, 160, 215);
  const strength = between(random, 42, 62);
  for (let start = between(random, 20, 100); start < durationS - 100;) {
    const pushing = start >= secondStageS;
    const length = between(random, 70, 95);
    contractions.push({
      kind: 'contraction',
      start,
      end: start + length,
      peakS: start + length * between(random, 0.42, 0.5),
      amplitude: strength * between(random, 0.8, 1.2),
    });
    start += periodS * between(random, 0.85, 1.2) * (pushing ? 0.85 : 1);
  }
  return contractions;
}

function responseTo({ peakS }: PlantedEvent, labour: Labour): DecelerationType | null {
  const { course, random } = labour;
  const compromise = labour.compromise(peakS);
  if (course === 'healthy') {
    if (peakS >= labour.secondStageS) return random() < 0.3 ? 'variable' : null;
    return random() < 0.09 ? (random() < 0.5 ? 'early' : 'variable') : null;
  }
  if (course === 'stressed') return random() < 0.85 ? (random() < 0.85 ? 'variable' : 'late') : null;
  if (random() > 0.25 + 1.1 * compromise) return null;
  if (compromise > 0.5 && random() < 0.07) return 'prolonged';
  return random() < 1.25 * compromise ? 'late' : 'variable';
}

/** Ranges of the nadir's delay after the contraction's peak, the fall and the return (s), and the depth (bpm). */
const SHAPES: Record<DecelerationType, Record<'lag' | 'fall' | 'rise' | 'depth', [number, number]>> = {
  early: { lag: [-3, 3], fall: [40, 48], rise: [40, 48], depth: [20, 27] },
  variable: { lag: [-8, 15], fall: [14, 24], rise: [20, 30], depth: [32, 68] },
  late: { lag: [32, 45], fall: [38, 46], rise: [48, 62], depth: [24, 44] },
  prolonged: { lag: [25, 40], fall: [35, 50], rise: [200, 260], depth: [50, 70] },
};

function decelerationsOf(contractions: PlantedEvent[], labour: Labour): PlantedEvent[] {
  const decelerations: PlantedEvent[] = [];
  for (const contraction of contractions) {
    const type = responseTo(contraction, labour);
    if (!type) continue;
    const { lag, fall, rise, depth } = SHAPES[type];
    const peakS = contraction.peakS + between(labour.random, ...lag);
    const start = peakS - between(labour.random, ...fall);
    const end = peakS + between(labour.random, ...rise);
    if (start < (decelerations.at(-1)?.end ?? 0) + 15 || end > labour.durationS) continue;
    const amplitude = between(labour.random, ...depth);
    decelerations.push({ kind: 'deceleration', type, start, end, peakS, amplitude });
  }
  return decelerations;
}

function accelerationsOf(decelerations: PlantedEvent[], labour: Labour): PlantedEvent[] {
  const { random } = labour;
  const accelerations: PlantedEvent[] = [];
  let next = 0;
  for (
    let start = between(random, 30, 120);
    start < labour.durationS - 70;
    start += between(random, 90, 260)
  ) {
    const end = start + between(random, 35, 65);
    while (next < decelerations.length && decelerations[next].end + 15 < start) next++;
    if (next < decelerations.length && decelerations[next].start < end + 15) continue;
    if (random() > labour.activity(start) * (1 - 2 * labour.compromise(start))) continue;
    const peakS = start + (end - start) * between(random, 0.3, 0.5);
    accelerations.push({ kind: 'acceleration', start, end, peakS, amplitude: between(random, 19, 29) });
  }
  return accelerations;
}

/** Contractions, the decelerations they cause and the accelerations of fetal movement, in order of time. */
export function plantEvents(labour: Labour): PlantedEvent[] {
  const contractions = contractionsOf(labour);
  const decelerations = decelerationsOf(contractions, labour);
  return [...contractions, ...decelerations, ...accelerationsOf(decelerations, labour)].sort(
    (a, b) => a.start - b.start,
  );
}
