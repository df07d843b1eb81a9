import { range, shuffler } from 'd3-array';
import * as z from 'zod';
import type { Random } from '#shared/numeric/random';
import { nameOfReading } from '#shared/study/readings';
import { setting, type Setting } from '#shared/study/settings';
import type { Row } from '#shared/study/tables';

export const batchPlanSchema = z.object({
  annotators: z.array(z.string().trim().min(1).max(200)).min(1).max(100),
  /** Of the recordings, those that every annotator reads. Each of the others goes to one. */
  overlapPercent: z.number().min(0).max(100),
  /** Of a batch's recordings, those that it holds twice. */
  repeatPercent: z.number().min(0).max(50),
});
export type BatchPlan = z.infer<typeof batchPlanSchema>;

/** What one annotator is to read, in order. Recordings are named by their signals' hash, which outlives an id. */
const batchSchema = z.object({ number: z.number(), annotator: z.string(), hashes: z.array(z.string()) });
export type Batch = z.infer<typeof batchSchema>;

const BATCH_SETTINGS = 'team.batch/';

export function batchSetting(number: number): Setting<Batch | null> {
  return setting(BATCH_SETTINGS + number, batchSchema.nullable(), null);
}

const shareOf = (count: number, percent: number): number =>
  Math.max(0, Math.ceil((count * percent) / 100 - 1e-9));

/** How many recordings all read, and how many each reads once and a second time. */
export function batchSizes(count: number, { annotators, overlapPercent, repeatPercent }: BatchPlan) {
  const common = shareOf(count, overlapPercent);
  const each = annotators.map((_, i) => {
    const recordings = common + Math.ceil((count - common - i) / annotators.length);
    return { recordings, repeats: shareOf(recordings, repeatPercent) };
  });
  return { common, each };
}

/** A repeat comes at least a third of the recordings after its first reading. */
function withRepeats<Item>(items: Item[], repeats: number, random: Random): Item[] {
  const apart = Math.floor(items.length / 3);
  const again = shuffler(random)(range(items.length - apart))
    .slice(0, repeats)
    .map((first) => ({ first, place: first + apart + 0.5 + random() * (items.length - first - apart - 1) }));
  return [...items.map((_, first) => ({ first, place: first })), ...again]
    .sort((a, b) => a.place - b.place)
    .map(({ first }) => items[first]);
}

/** For each annotator, the recordings to read, in an order of their own. */
export function dealBatches<Item>(recordings: readonly Item[], plan: BatchPlan, random: Random): Item[][] {
  const shuffled = (items: readonly Item[]): Item[] => shuffler(random)([...items]);
  const { common, each } = batchSizes(recordings.length, plan);
  const deck = shuffled(recordings);
  return each.map(({ repeats }, hand) => {
    const dealt = deck.filter((_, i) => i < common || (i - common) % each.length === hand);
    return withRepeats(shuffled(dealt), repeats, random);
  });
}

/** Tells the place in a batch and nothing else, and sorts in that order: "B2-017". */
export function neutralId({ number, hashes }: Batch, index: number): string {
  return `B${number}-${String(index + 1).padStart(Math.max(3, String(hashes.length).length), '0')}`;
}

/** For each place in a list, which reading of its recording it is. */
export function readingsAlong(hashes: readonly string[]): number[] {
  const met = new Map<string, number>();
  return hashes.map((hash) => met.set(hash, (met.get(hash) ?? 0) + 1).get(hash) ?? 1);
}

/** Each place of a batch, with the name under which the study keeps its labels. */
export function placesOf(batch: Batch) {
  return readingsAlong(batch.hashes).map((reading, index) => ({
    id: neutralId(batch, index),
    hash: batch.hashes[index],
    reading,
    owner: nameOfReading(batch.annotator, reading),
  }));
}

export const batchFileName = ({ number, annotator }: Batch): string =>
  `Batch ${number} for ${annotator}.partum`;

/** Oldest first. */
export function batchesIn(settings: readonly Row<'settings'>[]): Batch[] {
  return settings
    .flatMap(({ key, value }) =>
      key.startsWith(BATCH_SETTINGS) ? (batchSchema.safeParse(value).data ?? []) : [],
    )
    .sort((a, b) => a.number - b.number);
}
