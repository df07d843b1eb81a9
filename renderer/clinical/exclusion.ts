import { field } from '#shared/study/clinical-fields';
import { put, remove, type Edit } from '#shared/study/edits';
import type { ClinicalValue } from '#shared/study/tables';

/** An exclusion is typed like a clinical value: a recording is excluded for as long as it has a reason. */
export const EXCLUSION_FIELD = field('exclusion', 'Excluded because', { type: 'text' });

export function exclusionEdit(recording: string, reason: ClinicalValue | null): Edit {
  return reason === null
    ? remove('exclusions', { recording, reason: '' })
    : put('exclusions', { recording, reason: String(reason) });
}
