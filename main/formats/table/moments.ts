import type { ReadOptions } from '#shared/import/options';
import { wordsOf } from '../names';

export type DateOrder = NonNullable<ReadOptions['dateOrder']>;

export type Moment =
  /** Seconds since 1970. A time without a zone is counted as if it were UTC, and `iso` gives it none. */
  | { kind: 'date'; seconds: number; iso(): string }
  /** Since midnight or since the start. With two parts ("10:30") it is counted as minutes and seconds. */
  | { kind: 'clock'; seconds: number; twoParts: boolean };

const CLOCK = /^(-)?(\d{1,4}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))? ?(?:([ap])\.?m\.?)?$/i;
const DATE =
  /^(\d{1,4}|\p{L}{3,9})(?:[-/]|\.? |\.)(\d\d?|\p{L}{3,9})(?:[-/]|[.,]? |\.)(\d{1,4})(?:(?:T|,? +)(\d.*?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/u;
/** English, French, German and Spanish. */
const MONTHS = [
  'jan|ene',
  'feb|fev',
  'mar|mrz',
  'apr|avr|abr',
  'may|mai',
  'jun|juin',
  'jul|juil',
  'aug|aou|ago',
  'sep',
  'oct|okt',
  'nov',
  'dec|dez|dic',
].map((names) => new RegExp(`^(${names})`));
/** Spreadsheets hold a time without a date as a day around 1900. */
const SPREADSHEET_EPOCH_S = Date.UTC(1899, 11, 30) / 1000;

function parseClock(text: string, isTimeOfDay: boolean): Moment | null {
  const clock = CLOCK.exec(text);
  if (!clock) return null;
  const [, minus, first, second, third, fraction, half] = clock;
  if (Number(second) > 59 || Number(third) > 60) return null;
  const twoParts = third === undefined && !half && !isTimeOfDay;
  const hours = half ? (Number(first) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(first);
  if (isTimeOfDay && hours > 24) return null;
  const whole = twoParts
    ? 60 * Number(first) + Number(second)
    : 3600 * hours + 60 * Number(second) + Number(third ?? 0);
  return { kind: 'clock', seconds: (minus ? -1 : 1) * Number(`${whole}.${fraction ?? 0}`), twoParts };
}

function monthOf(text: string): number {
  return /^\d/.test(text) ? Number(text) : MONTHS.findIndex((names) => names.test(wordsOf(text))) + 1;
}

/** `order` says how to read 01/02/2024. Null where the text is no date or time. */
export function parseMoment(text: string, order: DateOrder): Moment | null {
  const date = text.length < 60 ? DATE.exec(text) : null;
  if (!date) return parseClock(text, false);
  const [, a, b, c, time, zone] = date;
  const isMonthFirst = /^\D/.test(a) || (order === 'mdy' && /^\d/.test(b) && !/^\d+\./.test(text));
  const [yearText, monthText, dayText] = /^\d{4}$/.test(a) ? [a, b, c] : isMonthFirst ? [c, a, b] : [c, b, a];
  if (yearText.length % 2 === 1) return null;
  const year =
    yearText.length === 4 ? Number(yearText) : Number(yearText) + (Number(yearText) < 70 ? 2000 : 1900);
  const month = monthOf(monthText);
  const day = new Date(Date.UTC(year, month - 1, Number(dayText)));
  const clock = time ? parseClock(time, true) : { seconds: 0 };
  if (!clock || year < 1800 || day.getUTCMonth() !== month - 1) return null;

  const offset = /^([+-])(\d\d):?(\d\d)?$/.exec(zone ?? '');
  const offsetS = offset
    ? Number(`${offset[1]}1`) * (3600 * Number(offset[2]) + 60 * Number(offset[3] ?? 0))
    : 0;
  const dayS = day.getTime() / 1000 - offsetS;
  if (year <= 1900)
    return { kind: 'clock', seconds: dayS - SPREADSHEET_EPOCH_S + clock.seconds, twoParts: false };
  const seconds = dayS + clock.seconds;
  const iso = (): string =>
    new Date(Math.round(1000 * seconds)).toISOString().replace(/(\.000)?Z$/, zone ? 'Z' : '');
  return { kind: 'date', seconds, iso };
}

export function isMoment(text: string): boolean {
  return (parseMoment(text, 'dmy') ?? parseMoment(text, 'mdy')) !== null;
}
