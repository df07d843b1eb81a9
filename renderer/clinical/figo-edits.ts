import { put, remove, type Edit } from '#shared/study/edits';
import { wholeRecordingClassId, type FigoClass, type Row } from '#shared/study/tables';

/** A normal trace has no reasons to give. */
export function withClass(row: Row<'classes'>, figo: FigoClass): Row<'classes'> {
  return { ...row, figo, reasons: figo === 'normal' ? [] : [...row.reasons], origin: 'manual' };
}

/** Gives a whole recording an annotator's class, or with null takes it away. */
export function wholeClassEdits(
  recording: string,
  annotator: string,
  before: Row<'classes'> | undefined,
  figo: FigoClass | null,
): Edit[] {
  if (figo === null) return before ? [remove('classes', before)] : [];
  const id = wholeRecordingClassId(recording, annotator);
  const row = before ?? {
    id,
    recording,
    annotator,
    startS: null,
    endS: null,
    figo,
    reasons: [],
    origin: 'manual',
  };
  return [put('classes', withClass(row, figo))];
}
