// Monitors start a new file whenever they are switched off, as for the move to theatre.
import { groups, pairs } from 'd3-array';
import * as z from 'zod';
import { naturalOrder } from '#shared/natural-order';
import { dayNumber } from './dates';
import { setting } from './settings';
import type { ClinicalRecord, Row } from './tables';

type RecordingRow = Row<'recordings'>;

/** On a busy ward, another woman's trace may well start this soon: so it only makes an offer. */
const LONGEST_LIKELY_PAUSE_S = 600;
const MOST_PARTS = 6;
/** "2023-004_2", "2023-004 part 2", "2023-004b", "2023-004 (2)". */
const PART =
  /^(.*\d.*?)(?:[ _.-]*(?:part(?:ie)?|teil|seg(?:ment)?)[ _.-]?(\d)|[ _.-]\(?(\d)\)?|(?:(?<=\d)|[ _.-])([a-f]))$/i;

/** The offers that were turned down, by `SplitLabour.key`. */
export const KEPT_APART = setting('subjects.apart', z.array(z.string()), []);

export interface SplitLabour {
  key: string;
  /** In their likely order. */
  parts: RecordingRow[];
  by: 'names' | 'times';
}

/** Seconds since 1970. */
export function startOf({ startedAt }: RecordingRow): number | null {
  const days = startedAt === null ? NaN : dayNumber(startedAt);
  return Number.isFinite(days) ? Math.round(86_400_000 * days) / 1000 : null;
}

/** From the end of one to the start of the other; null where a start is not known. */
export function pauseBetween(first: RecordingRow, second: RecordingRow): number | null {
  const [a, b] = [startOf(first), startOf(second)];
  return a === null || b === null ? null : b - a - first.durationS;
}

function partOf(id: string): { stem: string; number: number } {
  const [, stem = id, named, bare, letter] = PART.exec(id) ?? [];
  return { stem, number: letter ? parseInt(letter, 16) - 9 : Number(named ?? bare ?? 1) };
}

/** An id for the whole that none of its parts has. */
export function joinedId(ids: readonly string[]): string {
  const stems = new Set(ids.map((id) => partOf(id).stem));
  const [stem] = stems;
  return stems.size === 1 && !ids.includes(stem) ? stem : `${ids[0]} joined`;
}

function byNames(recordings: readonly RecordingRow[]): RecordingRow[][] {
  return groups(recordings, ({ id }) => partOf(id).stem)
    .map(([, parts]) =>
      parts.sort((a, b) => partOf(a.id).number - partOf(b.id).number || naturalOrder(a.id, b.id)),
    )
    .filter((parts) => parts.every(({ id }, index) => partOf(id).number === index + 1));
}

function byTimes(recordings: readonly RecordingRow[]): RecordingRow[][] {
  const timed = recordings
    .flatMap((row) => ({ row, startS: startOf(row) ?? NaN }))
    .filter(({ startS }) => startS >= 0)
    .sort((a, b) => a.startS - b.startS);
  const links = timed.flatMap(({ row, startS }, index) => {
    const endS = startS + row.durationS;
    const following: RecordingRow[] = [];
    for (
      let next = index + 1;
      next < timed.length && timed[next].startS <= endS + LONGEST_LIKELY_PAUSE_S;
      next++
    )
      if (timed[next].startS >= endS - 2) following.push(timed[next].row);
    return following.length === 1 ? [[row, following[0]] as const] : [];
  });
  // Only where neither end leaves a choice.
  const next = new Map(
    groups(links, ([, second]) => second).flatMap(([, some]) => (some.length === 1 ? some : [])),
  );
  const later = new Set(next.values());
  return [...next.keys()]
    .filter((row) => !later.has(row))
    .map((first) => {
      const chain = [first];
      for (let row = next.get(first); row; row = next.get(row)) chain.push(row);
      return chain;
    });
}

/** Recordings whose names or start times suggest one labour, and whose records do not contradict it. */
export function findSplitLabours(
  recordings: readonly RecordingRow[],
  clinical: ReadonlyMap<string, ClinicalRecord>,
  links: readonly Row<'links'>[],
): SplitLabour[] {
  const linked = new Set(links.map(({ recording }) => recording));
  const free = recordings.filter(({ id }) => !linked.has(id));
  const isLikely = (parts: RecordingRow[]): boolean =>
    parts.length > 1 &&
    parts.length <= MOST_PARTS &&
    new Set(parts.map(({ rateHz }) => rateHz)).size === 1 &&
    pairs(parts, pauseBetween).every((pauseS) => pauseS === null || (pauseS >= -2 && pauseS <= 86_400)) &&
    ['ph', 'birth_weight_g', 'maternal_age'].every(
      (key) => new Set(parts.flatMap(({ id }) => clinical.get(id)?.[key] ?? [])).size < 2,
    );
  const named = byNames(free).filter(isLikely);
  const taken = new Set(named.flat());
  const offer = (by: SplitLabour['by']) => (parts: RecordingRow[]) => ({
    key: parts.map(({ contentHash }) => contentHash.slice(0, 8)).join(),
    parts,
    by,
  });
  return [
    ...named.map(offer('names')),
    ...byTimes(free.filter((row) => !taken.has(row)))
      .filter(isLikely)
      .map(offer('times')),
  ];
}
