import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { launchApp } from './launch';
import { DEFAULT_HOST, RUNTIMES } from './runtimes';

const NEEDS = { electron: 'an Electron binary and a display', browser: 'a Chromium on PATH' };

/** A suite that needs a window. Without one it says that it was skipped, and under CI it fails. */
export function describeWindow(title, body, host = DEFAULT_HOST) {
  if (RUNTIMES[host]) return describe(title, body);
  const message = `Skipped "${title}": it needs ${NEEDS[host]}.`;
  const anyWindow = RUNTIMES.electron || RUNTIMES.browser;
  if (process.env.PARTUM_TEST_BOTH_HOSTS || (process.env.CI && !anyWindow))
    return it(title, () => expect.fail(message));
  process.stderr.write(`${message}\n`);
  return describe.skip(title, body);
}

/** One app for the tests of a suite, each of which must end with no script error. `prepare` gives the options. */
export function sharedApp(prepare) {
  const app = {};
  beforeAll(async () => Object.assign(app, await launchApp(await prepare())));
  afterEach(() => expect(app.errors.splice(0)).toEqual([]));
  afterAll(() => app.close?.());
  return app;
}
