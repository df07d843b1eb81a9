import { UserError } from '#shared/errors';
import { parseDecimal } from '#shared/format';
import type { Corner } from '#shared/labels/baseline';
import { checkCount, LIMITS } from '../limits';
import { quote } from '../names';
import { AmbiguityError } from '../source';
import { decodeText, isText } from '../table/text';
import { markCollector } from './annotations';
import { soleRecording, textOf, type SheetReading } from './sheet';

// A line is `id;fhr|toco;type;first sample;last sample;y1;y2;text`. Early versions wrote commas. Samples count from 1.

/** By CTGViewer's types. A `level` is a horizontal line, whose height is the label. */
const TYPES = new Map<string, { kind: string; level?: boolean }>([
  ['deceleration', { kind: 'deceleration' }],
  ['acceleration', { kind: 'acceleration' }],
  ['uterine_contraction', { kind: 'contraction' }],
  ['baseline', { kind: 'baseline', level: true }],
  ['floating_baseline', { kind: 'baseline' }],
  ['basal', { kind: 'basal rate', level: true }],
  ['recovery', { kind: 'recovery' }],
  ['no_recovery', { kind: 'no recovery' }],
  ['excessive_ua', { kind: 'excessive uterine activity' }],
  ['note', { kind: 'note' }],
  ['evaluation_note', { kind: 'note' }],
  ['ellipse', { kind: 'note' }],
  ['ellipsenote', { kind: 'note' }],
]);

export function isCtgViewerAnnotations(bytes: Buffer, ending: string): boolean {
  return (
    isText(bytes) &&
    (ending === 'ann' ||
      /^(#.*\r?\n)*\w+;(fhr|toco);[a-z_]+;\d+;\d+;/.test(bytes.toString('latin1', 0, 1000)))
  );
}

interface Line {
  kind: string;
  onToco: boolean;
  first: number;
  last: number;
  text: string;
  /** In samples and bpm. */
  corners: Corner[] | null;
}

function parseLine(line: string): Line {
  const separator = /[;,]/.exec(line)?.[0] ?? ';';
  const [, trace, type, firstText, lastText, y1, y2, ...rest] = line.split(separator);
  if (y2 === undefined)
    throw new UserError(
      `${quote(line)} lacks some of the fields id;fhr|toco;type;first sample;last sample;y1;y2;text.`,
    );
  if (!/^(fhr|toco)$/i.test(trace.trim()))
    throw new UserError(`${quote(trace)} is neither "fhr" nor "toco".`);
  const known = TYPES.get(type.trim().toLowerCase());
  if (!known) throw new UserError(`${quote(type)} is not a type of annotation that CTGViewer has.`);
  const number = (text: string): number => {
    const value = parseDecimal(text);
    if (value === null || !(Math.abs(value) < 1e9)) throw new UserError(`${quote(text)} is not a number.`);
    return value;
  };
  // It keeps the order in which the mouse was dragged.
  const [first, last] = [number(firstText), number(lastText)].sort((a, b) => a - b);
  const common = {
    kind: known.kind,
    onToco: /toco/i.test(trace),
    first,
    last,
    text: textOf(rest.join(separator).trim()),
  };
  if (known.level) {
    const text = common.text || (known.kind === 'baseline' ? '' : `${number(y1)} bpm`);
    return {
      ...common,
      text,
      corners: [
        [first, number(y1)],
        [last, number(y1)],
      ],
    };
  }
  if (known.kind !== 'baseline') return { ...common, corners: null };
  const corners = common.text
    .split(',')
    .map((pair): Corner => [number(pair.split('-')[0]), number(pair.split('-')[1] ?? '')]);
  return { ...common, text: '', corners: corners.sort((a, b) => a[0] - b[0]) };
}

export function readCtgViewerAnnotations(bytes: Buffer, sheet: SheetReading): void {
  sheet.detected.format = 'CTGViewer annotations';
  const rows = decodeText(bytes, sheet.options.encoding).text.split('\n', LIMITS.sheetRows + 1);
  checkCount(rows.length, LIMITS.sheetRows, 'rows');
  const lines = rows.flatMap((row, i) => {
    try {
      return /^\s*(#|$)/.test(row) ? [] : [parseLine(row.trim())];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      sheet.found.refusedRows.push({ row: i + 1, cause: error.message });
      return [];
    }
  });
  if (lines.length === 0) return;

  const recording = soleRecording(sheet);
  const rateHz = (sheet.detected.rateHz = sheet.options.rateHz ?? recording.rateHz ?? undefined);
  if (!rateHz)
    throw new AmbiguityError(
      'rateHz',
      `Its times are sample numbers, and ${recording.id} is a list of beats. Give the sampling rate.`,
    );
  const seconds = (sample: number): number => (sample - 1) / rateHz;
  if (lines.some(({ first }) => seconds(first) > recording.durationS))
    sheet.warnings.add(`Some times lie outside the trace of ${recording.id}. They were kept.`);
  const collect = markCollector(sheet);
  for (const { kind, onToco, first, last, text, corners } of lines) {
    const points = corners?.map(([sample, bpm]): Corner => [seconds(sample), bpm]) ?? null;
    const annotator = sheet.options.annotator ?? 'Imported from CTGViewer';
    collect(
      { recording: recording.id, annotator, kind, startS: seconds(first), endS: seconds(last), text, points },
      null,
      onToco ? 'uterine' : 'fetal',
    );
  }
}
