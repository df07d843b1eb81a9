import { UserError } from '#shared/errors';
import type { TimeUnit } from '#shared/import/options';
import { typical } from '../channels';
import { quote, timeUnitOf } from '../names';
import { AmbiguityError } from '../source';
import { parseMoment, type DateOrder, type Moment } from '../table/moments';
import { isMissing, parseNumber, splitUnit } from '../table/numbers';
import type { Column } from '../table/table';
import { holdsMoments, SECONDS_IN, statedUnit, toSeconds } from '../table/time-column';
import type { KnownRecording, SheetReading } from './sheet';

/** Seconds from the start of the recording; null for an empty cell. */
export type TimeOfRow = (row: number, recording: KnownRecording) => number | null;

/** How long an annotated event or a phase typically lasts. */
const EVENT_S = [3, 7200];
/** A sample may be taken some time after the trace has ended. */
const AFTER_END = 1.5;

const numbersOf = (column: Column): Float64Array =>
  Float64Array.from(column.cells, (cell) => parseNumber(cell, column.mark()) ?? NaN);

/** The one unit that puts the times within their recordings and gives events a likely length. */
function inferUnit(
  start: Column,
  end: Column | undefined,
  recordings: (KnownRecording | undefined)[],
  sheet: SheetReading,
): TimeUnit {
  const starts = numbersOf(start);
  const lengths = end && numbersOf(end).map((time, i) => time - starts[i]);
  const inSeconds = (values: Float64Array, unit: TimeUnit): Float64Array =>
    values.map((value, i) => toSeconds(value, unit, recordings[i]?.rateHz ?? NaN));
  const fits = (unit: TimeUnit): boolean => {
    const shares = inSeconds(starts, unit)
      .map((time, i) => time / (recordings[i]?.durationS ?? NaN))
      .filter(Number.isFinite)
      .sort();
    const latest = shares[Math.floor(0.95 * shares.length)];
    const length = lengths ? typical(inSeconds(lengths, unit)) : NaN;
    return Number.isNaN(length)
      ? latest > 0.05 && latest <= AFTER_END
      : latest <= 1 && length >= EVENT_S[0] && length <= EVENT_S[1];
  };
  const fitting = (['s', 'min', 'ms'] as const).filter(fits);
  // Sample numbers are rare, and fit nearly wherever seconds do.
  const [unit, other] = fitting.length === 0 && fits('samples') ? (['samples'] as const) : fitting;
  if (!unit || (other && !(unit === 's' && lengths && typical(lengths) >= 10)))
    throw new AmbiguityError(
      'timeUnit',
      `The unit of ${quote(start.label)} is not stated, and its values do not show it. Give the unit.`,
    );
  sheet.warnings.add(
    `The unit of ${quote(start.label)} is not stated. Going by the length of the recordings it was read as ${unit}.`,
  );
  return unit;
}

function startOf({ id, startedAt }: KnownRecording, cell: string): number {
  const start = startedAt && parseMoment(startedAt, 'dmy');
  if (!start)
    throw new UserError(
      `${quote(cell)} is a time of day, but ${id} has no start time. Give the time from the start of the trace.`,
    );
  return start.seconds;
}

/** A clock time is the time of day where that falls within the recording, else the time from its start. */
function elapsedOf(
  moment: Moment,
  cell: string,
  unit: TimeUnit | undefined,
  recording: KnownRecording,
): number {
  if (moment.kind === 'date') return moment.seconds - startOf(recording, cell);
  const day = SECONDS_IN.days;
  const seconds = moment.twoParts && unit === 'h' ? 60 * moment.seconds : moment.seconds;
  const latest = AFTER_END * recording.durationS;
  if (recording.startedAt && (!moment.twoParts || unit === 'h')) {
    const sinceStart = (((seconds - startOf(recording, cell)) % day) + day) % day;
    if (sinceStart <= latest && (seconds > latest || sinceStart === seconds)) return sinceStart;
    if (sinceStart <= recording.durationS && seconds <= recording.durationS)
      throw new UserError(
        `${quote(cell)} may be the time of day or the time from the start. Add the date, or name the column "elapsed".`,
      );
    if (sinceStart <= recording.durationS) return sinceStart;
  }
  if (seconds > latest + SECONDS_IN.h) {
    startOf(recording, cell);
    throw new UserError(`${quote(cell)} lies outside ${recording.id}.`);
  }
  return seconds;
}

/** Whether "10:30" counts hours or minutes first. Events are marked to the second; samples are not. */
function twoPartUnit(column: Column, hasEnd: boolean, { warnings }: SheetReading): TimeUnit | undefined {
  const twoParts = column.cells.filter((cell) => /^\d+:\d\d([.,]\d+)?$/.test(cell));
  if (twoParts.length === 0) return undefined;
  const isPlain =
    twoParts.some((cell) => parseInt(cell) > 23 || /[.,]/.test(cell)) ||
    column.cells.some((cell) => /^\d+:\d\d:/.test(cell));
  if (!isPlain && !hasEnd)
    throw new AmbiguityError(
      'timeUnit',
      `${quote(twoParts[0])} under ${quote(column.label)} may be hours and minutes, or minutes and seconds. Give the unit of its first part.`,
    );
  if (!isPlain) warnings.add(`Times such as ${quote(twoParts[0])} were read as minutes and seconds.`);
  return 'min';
}

function momentOf(cell: string, recording: KnownRecording, asked: DateOrder | undefined): Moment | undefined {
  const readings = (asked ? [asked] : (['dmy', 'mdy'] as const)).flatMap(
    (order) => parseMoment(cell, order) ?? [],
  );
  // Of day first and month first, the one that falls on the recording.
  const distance = (moment: Moment): number =>
    moment.kind === 'date' ? Math.abs(moment.seconds - startOf(recording, cell)) : 0;
  return readings.sort((a, b) => distance(a) - distance(b)).at(0);
}

/** Readers for a column of start times, and for those of ends and of lengths that go with it. */
export function timeReaders(
  columns: { start: Column; end?: Column; duration?: Column },
  recordings: (KnownRecording | undefined)[],
  sheet: SheetReading,
): { start: TimeOfRow; end: TimeOfRow } {
  const { start, end, duration } = columns;
  const common =
    sheet.options.timeUnit ??
    statedUnit(start) ??
    (end && statedUnit(end)) ??
    (holdsMoments(start)
      ? twoPartUnit(start, Boolean(end ?? duration), sheet)
      : inferUnit(start, end, recordings, sheet));
  sheet.detected.timeUnit = common;

  const reader = (column: Column): TimeOfRow => {
    const columnUnit = sheet.options.timeUnit ?? statedUnit(column) ?? common;
    const isElapsed = columnUnit === 's' || /elapsed|since|relative/.test(column.words);
    return (row, recording) => {
      const cell = column.cells[row];
      if (isMissing(cell)) return null;
      const number = parseNumber(cell, column.mark());
      const unit = timeUnitOf(splitUnit(cell).unit) ?? columnUnit ?? 's';
      const rateHz = sheet.options.rateHz ?? recording.rateHz;
      if (unit === 'samples' && !rateHz)
        throw new AmbiguityError(
          'rateHz',
          `Its times are sample numbers, and ${recording.id} is a list of beats. Give the sampling rate.`,
        );
      const moment = number === null ? momentOf(cell, recording, sheet.options.dateOrder) : undefined;
      const seconds = moment
        ? elapsedOf(
            moment,
            cell,
            columnUnit,
            isElapsed && moment.kind === 'clock' ? { ...recording, startedAt: null } : recording,
          )
        : toSeconds(number ?? NaN, unit, rateHz ?? NaN);
      if (!(Math.abs(seconds) < 1e8))
        throw new UserError(`${quote(cell)} under ${quote(column.label)} is not a time within a recording.`);
      // Minutes with six decimals are meant as the round second that they nearly are.
      return unit === 's' && !moment ? seconds : Math.round(1000 * seconds) / 1000;
    };
  };
  const [startOfRow, endOfRow, lengthOfRow] = [start, end, duration].map((column) =>
    column ? reader(column) : () => null,
  );
  return {
    start: startOfRow,
    end(row, recording) {
      const stated = endOfRow(row, recording);
      const length = stated === null ? lengthOfRow(row, { ...recording, startedAt: null }) : null;
      return length === null
        ? stated
        : Math.round(1e6 * ((startOfRow(row, recording) ?? NaN) + length)) / 1e6;
    },
  };
}

/** A row's start and end, checked. */
export function spanOfRow(
  times: ReturnType<typeof timeReaders>,
  row: number,
  recording: KnownRecording,
  { warnings }: SheetReading,
): { startS: number; endS: number | null } {
  const startS = times.start(row, recording);
  if (startS === null) throw new UserError('It has no time.');
  const endS = times.end(row, recording);
  if (endS !== null && endS < startS) throw new UserError('It ends before it starts.');
  if (startS > recording.durationS || (endS ?? startS) < 0)
    warnings.add(`Some times lie outside the trace of ${recording.id}. They were kept.`);
  return { startS, endS };
}
