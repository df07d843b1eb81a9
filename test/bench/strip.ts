import { quantile } from 'd3-array';
import { newMark } from '#shared/labels/marks';
import { put } from '#shared/study/edits';
import { makeStudy } from '#test/support/make-study';
import { launchApp } from '../ui/support/launch';
import { DEFAULT_HOST, RUNTIMES } from '../ui/support/runtimes';
import { openTab, stripOf } from '../ui/support/strip';

const HOURS = 12;
const MARKS = 2000;
const LIMIT_MS = 33;
/** The name that a new user has. */
const ANNOTATOR = 'Annotator';
const SIZE = { width: 1920, height: 1080 };

function marks() {
  const kinds = ['deceleration', 'contraction', 'acceleration', 'contraction', 'artefact'];
  return Array.from({ length: MARKS }, (_, i) => {
    const startS = (i * HOURS * 3600) / MARKS;
    const fields = { recording: 'S1', annotator: ANNOTATOR, kind: kinds[i % kinds.length] };
    return put('marks', newMark({ ...fields, id: `m${i}`, startS, endS: startS + 20 + (i % 3) * 15 }));
  });
}

/** Runs in the page. An idle frame would flatter the result, so only a frame with input and the next count. */
function recordFrames() {
  globalThis.frameTimes = [];
  let owed = 0;
  for (const type of ['pointermove', 'pointerup', 'wheel', 'keydown'])
    addEventListener(type, () => (owed = 2), true);
  let before = 0;
  requestAnimationFrame(function tick(now) {
    if (owed-- > 0) globalThis.frameTimes.push(now - before);
    before = now;
    requestAnimationFrame(tick);
  });
}

/** Frame times of the Label tab under real mouse and key events, drawn with no graphics card. */
export default async function ({ check, note }) {
  if (!RUNTIMES[DEFAULT_HOST]) return note('Skipped: it needs Electron or a Chromium on PATH.');
  const study = await makeStudy([{ minutes: 60 * HOURS, course: 'stressed' }], marks());
  const app = await launchApp({ study, size: SIZE });
  const { page } = app;
  try {
    await openTab(app, 'Label');
    await page.getByRole('heading', { name: `${MARKS} marks` }).waitFor();
    await page.getByLabel(/\d+ suggestions/).waitFor();
    // The TypeScript loader wraps named functions in a helper that the page lacks.
    await page.evaluate(`globalThis.__name = (named) => named; (${recordFrames})()`);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
    const busySeconds = async () =>
      (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
        .value;

    async function measure(name, act) {
      await page.evaluate(() => globalThis.frameTimes.splice(0));
      const before = await busySeconds();
      await act();
      const busyMs = 1000 * ((await busySeconds()) - before);
      const times = await page.evaluate(() => globalThis.frameTimes.splice(0));
      const slow = quantile(times, 0.95);
      const cpu = `${(busyMs / times.length).toFixed(1)} ms of the page's CPU time a frame`;
      check(
        `${name}, 95% of frames under ${LIMIT_MS} ms`,
        slow < LIMIT_MS,
        `${slow.toFixed(1)} ms over ${times.length} frames; ${cpu}`,
      );
    }

    async function sweep(button, fromX, toX, steps) {
      await page.mouse.move(fromX, 400);
      await page.mouse.down({ button });
      await page.mouse.move(toX, 400, { steps });
      await page.mouse.up({ button });
    }

    const { press } = stripOf(page);
    const pan = async () => {
      for (let i = 0; i < 3; i++) await sweep('right', 1400, 200, 60);
    };
    const edit = async () => {
      for (let x = 300; x < 1300; x += 200) {
        await press('Escape');
        await sweep('left', x, x + 80, 20);
        await press('l');
        await sweep('left', x + 40, x + 100, 20);
      }
    };
    note(
      `${HOURS} h, ${MARKS} marks and the suggestions, ${SIZE.width} × ${SIZE.height}, ${DEFAULT_HOST} host`,
    );
    await measure('panning at 1 cm/min', pan);
    await measure('drawing, typing and moving marks', edit);
    await measure('stepping through events and retyping each', async () => {
      for (let i = 0; i < 40; i++) {
        for (const key of ['ArrowDown', 'v']) await page.keyboard.press(key, { delay: 50 });
      }
    });
    await press(...Array(7).fill('-'));
    await measure('panning with 9 h in view', async () => {
      await sweep('right', 700, 300, 80);
      await sweep('right', 300, 700, 80);
    });
    check('no script error', app.errors.length === 0, app.errors.join('\n'));
  } finally {
    await app.close();
  }
}
