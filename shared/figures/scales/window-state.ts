import { formatClock } from '#shared/format';
import type { RecordingAnalysis } from '#shared/methods/inspection';
import type { ResultWindow } from '#shared/methods/method';
import type { Span } from '#shared/signal/recording';

export function spanText({ start, end }: Span): string {
  return `${formatClock(start)}–${formatClock(end)}`;
}

/** Why a figure of the selected window, or of the whole recording, has nothing to draw. */
export function whyBlank(analysis: RecordingAnalysis | null, window?: ResultWindow): string {
  if (window?.skipped)
    return `The window ${spanText(window)} was skipped: ${window.skipped}. Pick another, or lower the least measured share.`;
  if (analysis?.result.empty) return `There is no window: ${analysis.result.empty}.`;
  return 'Computing…';
}
