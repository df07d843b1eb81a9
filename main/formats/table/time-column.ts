import { UserError } from '#shared/errors';
import type { TimeUnit } from '#shared/import/options';
import { chosen, differences, labelsOf, typical, withRole } from '../channels';
import { quote, timeUnitOf, vocabulary } from '../names';
import { AmbiguityError, type Reading } from '../source';
import { isMoment, parseMoment, type DateOrder, type Moment } from './moments';
import { isMissing, isNumber, spread } from './numbers';
import type { Column, Table } from './table';

export const SECONDS_IN = { ms: 0.001, s: 1, min: 60, h: 3600, days: 86_400 };
const DAY_S = SECONDS_IN.days;
const COUNTER = vocabulary('sample*, sample no, sample nr, sample number, sample index, index, idx, n');

/** Dividing keeps 420 ms exactly the 0.42 s that a file in seconds gives. */
export function toSeconds(value: number, unit: TimeUnit, rateHz: number): number {
  return unit === 'samples' ? value / rateHz : unit === 'ms' ? value / 1000 : value * SECONDS_IN[unit];
}

export function statedUnit({ words, unit }: Pick<Column, 'words' | 'unit'>): TimeUnit | undefined {
  return timeUnitOf(unit) ?? (COUNTER.is(words) ? 'samples' : words.split(' ').map(timeUnitOf).find(Boolean));
}

const sampleOf = ({ cells }: Column): string[] => spread(cells, 100).filter((cell) => !isMissing(cell));

function mostly(column: Column, test: (cell: string) => boolean): boolean {
  const sample = sampleOf(column);
  return sample.filter(test).length > sample.length / 2;
}

export const holdsMoments = (column: Column): boolean =>
  mostly(column, (cell) => !isNumber(cell) && isMoment(cell));
export const holdsNumbers = (column: Column): boolean => mostly(column, isNumber);
const holdsOnlyDays = (column: Column): boolean =>
  holdsMoments(column) && !sampleOf(column).some((cell) => cell.includes(':'));

export function rises(values: Float64Array): boolean {
  const steps = differences(values.filter(Number.isFinite));
  const count = (test: (step: number) => boolean): number => steps.filter(test).length;
  return count((step) => step < 0) <= steps.length / 100 && count((step) => step > 0) > steps.length / 20;
}

/** The column that says when each row was taken. */
export function findTimeColumn(
  { columns }: Table,
  taken: (Column | undefined)[],
  reading: Reading,
): Column | undefined {
  const asked = chosen(columns, 'time', reading.options);
  if (asked === null) return undefined;
  const free = columns.filter((column) => !taken.includes(column) && !holdsOnlyDays(column));
  const named = withRole(free, 'time').filter((column) => holdsMoments(column) || holdsNumbers(column));
  const byValues = (): Column[] => {
    const rising = free.filter(
      (column) => holdsMoments(column) || (holdsNumbers(column) && rises(column.values())),
    );
    if (rising.length > 0 && !rising.some(holdsMoments))
      reading.warnings.add(`${labelsOf(rising.slice(-1))} was taken for the time, as its values rise.`);
    return rising.reverse();
  };
  // Elapsed time is the most exact, and a counter says the least.
  const rank = (column: Column): number =>
    statedUnit(column) === 'samples' ? 3 : holdsMoments(column) ? 1 : statedUnit(column) ? 0 : 2;
  const time = asked ?? (named.length > 0 ? named : byValues()).sort((a, b) => rank(a) - rank(b)).at(0);
  reading.detected.time = time?.label;
  return time && withDays(time, columns);
}

/** Joins a column of clock times to the column of days beside it. */
export function withDays(time: Column, columns: Column[]): Column {
  const days = columns.find(holdsOnlyDays);
  if (!days || !mostly(time, (cell) => /^\d\d?:\d\d(:|$)/.test(cell))) return time;
  return {
    ...time,
    cells: time.cells.map((cell, i) => (isMissing(cell) ? cell : `${days.cells[i]} ${cell}`)),
  };
}

interface Moments {
  /** Null where the cell is empty. */
  moments: (Moment | null)[];
  /** True where day and month could as well be swapped. */
  orderIsOpen: boolean;
}

/** Reads a column of dates or clock times. Of day-first and month-first it takes the one that spans less. */
function readMoments({ cells, label }: Column, rowNumbers: number[], { options }: Reading): Moments {
  const isOpen = (cell: string): boolean => /^\d\d?[-/]\d\d?[-/]/.test(cell);
  const orders: DateOrder[] = options.dateOrder
    ? [options.dateOrder]
    : cells.some(isOpen)
      ? ['dmy', 'mdy']
      : ['dmy'];
  const readings = orders.map((order) => {
    const moments = cells.map((cell) => parseMoment(cell, order));
    const known = moments.filter((moment) => moment !== null);
    const bad = moments.findIndex((moment, i) => !moment && !isMissing(cells[i]));
    return {
      moments,
      bad,
      first: known.at(0)?.seconds,
      span: Math.abs((known.at(-1)?.seconds ?? 0) - (known.at(0)?.seconds ?? 0)),
    };
  });
  const [best, other] = readings.filter(({ bad }) => bad < 0).sort((a, b) => a.span - b.span);
  if (!best) {
    const bad = Math.max(...readings.map((reading) => reading.bad));
    throw new UserError(
      `Row ${rowNumbers[bad]} has ${quote(cells[bad])} under ${quote(label)}, which is not a time.`,
    );
  }
  return {
    moments: best.moments,
    orderIsOpen: other !== undefined && Math.abs(other.span - best.span) < 1 && other.first !== best.first,
  };
}

export interface Times {
  /** In `unit`; NaN where the cell is empty. */
  values: Float64Array;
  /** Undefined where the file does not say. */
  unit: TimeUnit | undefined;
  /** True where 0 is the start of the recording, as opposed to midnight or 1970. */
  isElapsed: boolean;
  startedAt: string | null;
}

/** The times of a series, carried on over midnight. */
export function readTimes(column: Column, rowNumbers: number[], reading: Reading): Times {
  const unit = reading.options.timeUnit ?? statedUnit(column);
  if (!holdsMoments(column)) return { values: column.values(), unit, isElapsed: true, startedAt: null };

  const { moments, orderIsOpen } = readMoments(column, rowNumbers, reading);
  const first = moments.find((moment) => moment !== null);
  const values = Float64Array.from(moments, (moment) => moment?.seconds ?? NaN);
  if (first?.kind === 'date') {
    if (orderIsOpen)
      reading.warnings.add('Its dates can be read day first or month first, so the start date was left out.');
    // Seconds since 1970 have lost digits below a microsecond.
    const elapsed = values.map((seconds) => Math.round(1e6 * (seconds - first.seconds)) / 1e6);
    return { values: elapsed, unit: 's', isElapsed: false, startedAt: orderIsOpen ? null : first.iso() };
  }

  const twoParts = moments.every((moment) => !moment || (moment.kind === 'clock' && moment.twoParts));
  const steps = differences(values);
  const rowsPerStamp = steps.length / Math.max(1, steps.filter((step) => step !== 0).length);
  const isHoursMinutes = twoParts && (unit ? unit === 'h' && rowsPerStamp > 20 : rowsPerStamp > 50);
  const period = twoParts && !isHoursMinutes ? SECONDS_IN.h : DAY_S;
  let [carried, previous] = [0, NaN];
  const unwrapped = values.map((stamp) => {
    const seconds = isHoursMinutes ? 60 * stamp : stamp;
    if (previous - seconds > period / 2 && previous < period) carried += period;
    if (!Number.isNaN(seconds)) previous = seconds;
    return seconds + carried;
  });
  return { values: unwrapped, unit: 's', isElapsed: unwrapped[0] < SECONDS_IN.h / 6, startedAt: null };
}

/** The one unit in which a typical step of `values` lasts from `shortestS` to `longestS`. */
export function inferUnit(
  step: number,
  [shortestS, longestS]: [number, number],
  what: string,
  reading: Reading,
): TimeUnit {
  const units = (['s', 'ms', 'min', 'h', 'days'] as const).filter(
    (unit) => step * SECONDS_IN[unit] >= shortestS && step * SECONDS_IN[unit] <= longestS,
  );
  if (units.length !== 1)
    throw new AmbiguityError(
      'timeUnit',
      `The unit of ${what} is not stated, and steps of ${Number(step.toPrecision(4))} do not show it. Give the unit.`,
    );
  reading.warnings.add(`The unit of ${what} is not stated. Going by its steps it was read as ${units[0]}.`);
  return units[0];
}

export function typicalStep(values: Float64Array): number {
  return typical(differences(values).map(Math.abs));
}
