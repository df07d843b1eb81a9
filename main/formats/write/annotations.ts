import { csvRows } from '#shared/csv';
import type { Mark } from '#shared/labels/kinds';
import { inTimeOrder } from '#shared/labels/marks';
import type { Row } from '#shared/study/tables';

export const CREDIT_PREFIX = 'Credit: ';

const COLUMNS = [
  'recording',
  'kind',
  'start_s',
  'end_s',
  'annotator',
  'type',
  'flags',
  'text',
  'points',
  'excluded',
  'origin',
  'credit',
];
const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Every mark, by recording and time, in the form that the import reads back. Public labels keep their credit. */
export function annotationsCsv(marks: readonly Mark[], annotators: readonly Row<'annotators'>[]): string {
  const credits = new Map(
    annotators
      .filter(({ note }) => note.startsWith(CREDIT_PREFIX))
      .map(({ name, note }) => [name, note.slice(CREDIT_PREFIX.length)]),
  );
  // 183.0 keeps the column one of decimals in R and pandas. A negative number as text would be escaped.
  const seconds = (value: number): string | number =>
    Number.isInteger(value) && value >= 0 ? value.toFixed(1) : value;
  const rows = [...marks]
    .sort((a, b) => byName(a.recording, b.recording) || inTimeOrder(a, b))
    .map((mark) => [
      mark.recording,
      mark.kind,
      seconds(mark.startS),
      seconds(mark.endS),
      mark.annotator,
      mark.type,
      mark.flags.join('+'),
      mark.text,
      mark.points && JSON.stringify(mark.points),
      mark.excluded ? 'yes' : 'no',
      mark.origin,
      credits.get(mark.annotator) ?? null,
    ]);
  return csvRows([COLUMNS, ...rows]);
}
