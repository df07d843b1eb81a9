import type { MergeReport } from '#shared/api/team';
import { countOf } from '#shared/format';

export function describeMerge({ added, changed, removed, newRecordings, conflicts }: MergeReport): string {
  if (added + changed + removed + newRecordings + conflicts === 0) return 'Nothing new to merge.';
  const recordings = newRecordings > 0 ? `, ${countOf(newRecordings, 'new recording')}` : '';
  return `${added} added, ${changed} changed, ${removed} removed${recordings}; ${countOf(conflicts, 'conflict')}.`;
}
