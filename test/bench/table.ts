import { quantile } from 'd3-array';
import { seededRandom } from '#shared/numeric/random';
import { simulateLabour } from '#shared/signal/simulate';
import { makeStudy } from '#test/support/make-study';
import { launchApp } from '#test/ui/support/launch';
import { DEFAULT_HOST, RUNTIMES } from '#test/ui/support/runtimes';

const ROWS = 5000;
const FRAME_MS = 33;
const RESPONSE_MS = 100;

function simulatedStudy() {
  const random = seededRandom(1);
  const { recording } = simulateLabour({ seed: 1, minutes: 5 });
  const between = (low, high, digits = 0) => Number((low + (high - low) * random()).toFixed(digits));
  return makeStudy(
    Array.from({ length: ROWS }, () => ({
      recording,
      clinical: { ph: between(7, 7.45, 2), base_deficit: between(0, 15, 1), apgar5: between(5, 10) },
    })),
  );
}

/** The CPU time of the window's main thread for each action, which other work on the machine does not inflate. */
export default async function run({ check, note }) {
  if (!RUNTIMES[DEFAULT_HOST]) return note('Skipped: it needs Electron or a Chromium on PATH.');
  const { page, ...app } = await launchApp({ study: await simulatedStudy() });
  try {
    const profiler = await page.context().newCDPSession(page);
    await profiler.send('Performance.enable', { timeDomain: 'threadTicks' });
    async function busyMs() {
      const { metrics } = await profiler.send('Performance.getMetrics');
      return 1000 * metrics.find(({ name }) => name === 'TaskDuration').value;
    }

    async function measure(name, limitMs, repeats, action) {
      const times = [];
      for (let turn = 0; turn < repeats; turn++) {
        const before = await busyMs();
        await action(turn);
        await page.evaluate(
          () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
        );
        times.push((await busyMs()) - before);
      }
      const [median, slow] = [0.5, 0.95].map((share) => quantile(times, share));
      const detail = `median ${median.toFixed(0)} ms, 95% under ${slow.toFixed(0)} ms (limit ${limitMs})`;
      check(`${ROWS} rows, ${name}`, slow < limitMs, detail);
    }

    await page
      .getByRole('gridcell', { name: /^7\.\d\d$/ })
      .first()
      .click();
    await app.settled();
    await measure('a turn of the wheel', FRAME_MS, 40, () => page.mouse.wheel(0, 120));
    await measure('an arrow key', FRAME_MS, 30, () => page.keyboard.press('ArrowDown'));
    await measure('a page down', RESPONSE_MS, 15, () => page.keyboard.press('PageDown'));
    await measure('a pH typed, stored and regrouped', RESPONSE_MS, 15, async () => {
      await page.keyboard.type('7\n');
      await page.waitForFunction(() => document.querySelector('footer').textContent.includes('Saved'));
    });
    await page.getByRole('columnheader', { name: 'Cord pH' }).click();
    await measure('sorting', RESPONSE_MS, 10, () => page.keyboard.press('Enter'));
    await page.keyboard.press('Control+f');
    await measure('a key in the search', RESPONSE_MS, 14, (turn) =>
      page.keyboard.press([...'7.1 ', 'c', 'a', 's'][turn] ?? 'Backspace'),
    );
  } finally {
    await app.close();
  }
}
