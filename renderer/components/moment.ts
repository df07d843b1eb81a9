import { MISSING } from '#shared/format';

const DATE_AND_TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

/** An ISO timestamp by this computer's clock: "1 Mar 2025, 14:05:09". */
export function formatMoment(timestamp: string | undefined): string {
  const time = Date.parse(timestamp ?? '');
  return Number.isNaN(time) ? MISSING : DATE_AND_TIME.format(time);
}
