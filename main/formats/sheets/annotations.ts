import * as z from 'zod';
import { UserError } from '#shared/errors';
import { CREDIT_PREFIX } from '#shared/export/content';
import { DECELERATION_FLAGS, type Mark, type MarkKind } from '#shared/labels/kinds';
import { newMark } from '#shared/labels/marks';
import { put } from '#shared/study/edits';
import { DECELERATION_TYPES, ROW_SCHEMAS } from '#shared/study/tables';
import { labelsOf, withRole } from '../channels';
import { FHRMA_CREDIT } from '../credits';
import { quote, vocabulary, wordsOf } from '../names';
import { AmbiguityError } from '../source';
import { findColumn } from '../table/column-names';
import { isMissing } from '../table/numbers';
import type { Column, Table } from '../table/table';
import { holdsMoments, holdsNumbers } from '../table/time-column';
import {
  applyAskedRoles,
  claim,
  claimByName,
  claimByValues,
  claimIdColumn,
  forEachRow,
  nameOf,
  recordingsOfRows,
  rowId,
  textOf,
  warnOfUnusedColumns,
  type SheetReading,
} from './sheet';
import { spanOfRow, timeReaders } from './times';

export const ANNOTATION_ROLES = [
  'recording',
  'kind',
  'start',
  'end',
  'duration',
  'annotator',
  'type',
  'flags',
  'text',
  'points',
  'excluded',
  'origin',
  'credit',
];

const KINDS = Object.entries({
  deceleration:
    'deceleration, decelerations, decel, dec, dezeleration, ralentissement, desaceleracion, deceleracion, decelerazione, deceleratie, decelerace, децелерация',
  acceleration:
    'acceleration, accelerations, accel, acc, akzeleration, aceleracion, accelerazione, acceleratie, akcelerace, акцелерация',
  contraction: 'contraction, contractions, uterine contraction, kontraktion, wehe, contraccion, contrazione',
  artefact: 'artefact, artifact, artefakt, artefacto',
  note: 'note',
  baseline: 'baseline',
}).map(([kind, names]) => ({ kind, names: vocabulary(names) }));
export const YES = vocabulary('yes, y, true, 1, x, ja, oui, si, wahr, vrai');
const FHRMA_ANNOTATOR = 'FHRMA expert consensus';

export const holdsTimes = (column: Column): boolean => holdsNumbers(column) || holdsMoments(column);

/** "Late deceleration" is a deceleration of the type late. A kind that Partum does not know stays as it is. */
function kindOf(cell: string): Pick<Mark, 'kind' | 'type' | 'flags'> {
  const words = wordsOf(cell).split(' ');
  const type = DECELERATION_TYPES.find((name) => words.includes(name)) ?? null;
  const flags: string[] = DECELERATION_FLAGS.filter((name) => words.includes(name));
  const bare = words.filter((word) => word !== type && !flags.includes(word)).join(' ');
  const kind = KINDS.find(({ names }) => names.is(bare))?.kind;
  return kind && (kind === 'deceleration' || bare === words.join(' '))
    ? { kind, type, flags }
    : { kind: cell, type: null, flags: [] };
}

function pointsOf(cell: string): Mark['points'] {
  try {
    return isMissing(cell) ? null : z.array(z.tuple([z.number(), z.number()])).parse(JSON.parse(cell));
  } catch {
    throw new UserError(`Its points ${quote(cell)} are not a list of [seconds, bpm].`);
  }
}

/** Collects marks with their annotators and kinds. Rows that are alike get ids of their own. */
export function markCollector({ found }: SheetReading) {
  const [repeats, annotators, kinds] = [
    new Map<string, number>(),
    new Set<string>(),
    new Map<string, string>(),
  ];
  return (
    fields: Omit<Parameters<typeof newMark>[0], 'id'>,
    credit: string | null,
    channel: MarkKind['channel'] = 'fetal',
  ): void => {
    // The first spelling of a kind stands for the others.
    const spelling = wordsOf(fields.kind) || fields.kind;
    const kind = kinds.get(spelling) ?? fields.kind;
    if (!kinds.has(spelling)) found.kinds.push({ name: kind, channel, key: '' });
    kinds.set(spelling, kind);
    if (!annotators.has(fields.annotator))
      found.edits.push(
        put('annotators', { name: fields.annotator, note: credit ? CREDIT_PREFIX + credit : '' }),
      );
    annotators.add(fields.annotator);

    const identity = rowId(fields.recording, fields.annotator, kind, fields.startS, fields.endS);
    const repeat = repeats.get(identity) ?? 0;
    repeats.set(identity, repeat + 1);
    found.edits.push(
      put(
        'marks',
        newMark({ origin: 'imported', ...fields, kind, id: repeat ? `${identity}-${repeat}` : identity }),
      ),
    );
  };
}

export function readAnnotations(table: Table, sheet: SheetReading): void {
  applyAskedRoles(table, ANNOTATION_ROLES, sheet);
  const ids = claimIdColumn(table, sheet);
  const [
    namedKind,
    type,
    flags,
    namedStart,
    namedEnd,
    duration,
    annotator,
    text,
    points,
    excluded,
    origin,
    credit,
  ] = (
    [
      'kind',
      'type',
      'flags',
      'start',
      'end',
      'duration',
      'annotator',
      'text',
      'points',
      'excluded',
      'origin',
      'credit',
    ] as const
  ).map((role) => claimByName(table, role, sheet));
  const start =
    namedStart ??
    claim(table, 'start', sheet, (free) => withRole(free, 'time').find(holdsTimes)) ??
    claimByValues(table, 'start', sheet, holdsTimes);
  const followsStart = (column: Column): boolean =>
    holdsTimes(column) && (!column.named || !namedStart) && !findColumn([column], 'recording');
  const end = namedEnd ?? (duration ? undefined : claimByValues(table, 'end', sheet, followsStart));
  const kind =
    namedKind ??
    claimByValues(table, 'kind', sheet, (column) => !holdsTimes(column) && column.cells.some(Boolean));
  if (!start || (!kind && !text))
    throw new AmbiguityError(
      'roles',
      `It has no column for the ${start ? 'kind' : 'start'} of each annotation. Its columns are ${labelsOf(table.columns)}.`,
    );

  const recordings = recordingsOfRows(table, ids, sheet);
  const times = timeReaders({ start, end, duration }, recordings, sheet);
  const isFhrma =
    /^expert.events/.test(sheet.stem) &&
    recordings.every((recording) => !recording || recording.credit === FHRMA_CREDIT);
  const collect = markCollector(sheet);
  forEachRow(table.rowNumbers, recordings, sheet, (i, recording) => {
    const cell = (column: Column | undefined): string =>
      column && !isMissing(column.cells[i]) ? nameOf(column.cells[i]) : '';
    if (kind && !cell(kind)) throw new UserError('It does not say what kind of annotation it is.');
    const meant = kindOf(cell(kind) || 'note');
    const { startS, endS } = spanOfRow(times, i, recording, sheet);
    if (endS === null && (end ?? duration) && meant.kind !== 'note') throw new UserError('It has no end.');
    collect(
      {
        recording: recording.id,
        annotator:
          cell(annotator) ||
          (sheet.options.annotator ?? (isFhrma ? FHRMA_ANNOTATOR : nameOf(`Imported from ${sheet.stem}`))),
        kind: meant.kind,
        type: DECELERATION_TYPES.find((name) => name === wordsOf(cell(type))) ?? (cell(type) || meant.type),
        flags: [
          ...new Set([
            ...meant.flags,
            ...cell(flags)
              .toLowerCase()
              .split(/ ?[+;,|] ?/)
              .filter(Boolean),
          ]),
        ],
        startS,
        endS: endS ?? startS,
        text: textOf(text?.cells[i]),
        points: pointsOf(points?.cells[i] ?? ''),
        excluded: YES.is(wordsOf(cell(excluded))),
        origin: ROW_SCHEMAS.marks.shape.origin.safeParse(wordsOf(cell(origin))).data ?? 'imported',
      },
      textOf(credit?.cells[i]).slice(0, 1000) || (isFhrma && !cell(annotator) ? FHRMA_CREDIT : null),
    );
  });
  warnOfUnusedColumns(table, sheet);
}
