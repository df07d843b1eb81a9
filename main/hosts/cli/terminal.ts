import { once } from 'node:events';
import type { JobProgress } from '#shared/api/events';
import { formatDuration } from '#shared/format';

const LOG_PROGRESS_EVERY_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

/** Names from files and studies are untrusted, and a terminal obeys control characters. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?');

/** A result, on stdout. It waits for a slow reader, so that streamed output takes constant memory. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(process.stdout.isTTY ? printable(text) : text))
    await once(process.stdout, 'drain');
}

/** A line on stderr. */
export function warn(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${printable(message)}\n`);
}

/** An input that failed: the rest goes on, and the exit code becomes 1. */
export function fail(message: string): void {
  warn(message);
  process.exitCode = 1;
}

let loggedAt = performance.now();

/** One line that updates on a terminal; in a log, a line now and then. */
export function showProgress({ title, done, total, secondsLeft, finished }: JobProgress): void {
  const left = secondsLeft === null ? '' : `, about ${formatDuration(Math.ceil(secondsLeft))} left`;
  const line = total > 0 ? `${title}: ${done} of ${total}${left}` : `${title}…`;
  if (process.stderr.isTTY) {
    process.stderr.write(CLEAR_LINE + (finished ? '' : line));
  } else if (!finished && performance.now() - loggedAt > LOG_PROGRESS_EVERY_MS) {
    loggedAt = performance.now();
    warn(line);
  }
}
