import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { runChecks } from '#test/support/run-checks';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean', default: false },
    only: { type: 'string', multiple: true, default: [] },
  },
});

// The folder that holds data/ and reference/, or data/ itself.
const given = path.resolve(process.env.INIT_CWD ?? '', positionals[0] ?? '');
const data = [path.join(given, 'data'), given].find((folder) => existsSync(path.join(folder, 'ctu-uhb')));
if (!data) {
  console.error(
    'usage: npm run validate -- FOLDER [--quick] [--only NAME]\nFOLDER holds data/ctu-uhb; see docs/validation.md.',
  );
  process.exit(2);
}

const options = { data, reference: path.join(data, '../reference'), quick: values.quick };
process.exitCode = (await runChecks(new URL('.', import.meta.url), values.only, options)) > 0 ? 1 : 0;
