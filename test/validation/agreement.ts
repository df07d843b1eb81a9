import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { compareWindows } from '#test/support/agreement';
import { partum } from '#test/support/cli';

/** `partum features` on the real records that have expected values. */
export default function agreement({ data, reference, check, note }) {
  const folder = path.join(reference, 'expected');
  if (!existsSync(folder)) return note(`Skipped: there are no expected values in ${folder}.`);
  const records = readdirSync(folder).flatMap((file) => /^(\d+)\.json$/.exec(file)?.[1] ?? []);
  const files = records.map((record) => path.join(data, 'ctu-uhb', `${record}.hea`));
  const { status, stdout, stderr } = partum(
    'features',
    ...files,
    '--format',
    'json',
    '--set',
    'scattering.gaps=bridge',
  );
  check(
    `features runs on ${records.length} records`,
    status === 0 && records.length > 0,
    status === 0 ? '' : stderr,
  );

  const actual = JSON.parse(stdout);
  const expected = records.flatMap((record) =>
    JSON.parse(readFileSync(path.join(folder, `${record}.json`), 'utf8')),
  );
  for (const method of new Set(expected.map((entry) => entry.method))) {
    const comparisons = expected
      .filter((entry) => entry.method === method)
      .map(({ recording, windows }) => {
        const ours = actual.find((entry) => entry.recording === recording && entry.method === method);
        return { recording, ...compareWindows(method, ours.windows, windows) };
      });
    const problems = comparisons.flatMap(({ recording, problems }) =>
      problems.map((problem) => `${recording}: ${problem}`),
    );
    const worst = Math.max(...comparisons.map((comparison) => comparison.worst));
    check(
      `${method} agrees`,
      problems.length === 0,
      problems.join('; ') || `largest error ${worst.toExponential(1)}`,
    );
  }
}
