import { median } from 'd3-array';
import { makeStudy } from '#test/support/make-study';
import { launchApp } from '#test/ui/support/launch';

const CHANGES = {
  Complexity: ['complexity.step', ['2', '1']],
  Scattering: ['cleaning.jump', ['20', '25']],
  'p-leaders': ['pleaders.gamma', ['1', '0.5']],
  Distance: ['distance.neighbours', ['4', '5']],
};

/** In the page: from typing a value until the selected window's figures are drawn, and until the whole tab is. */
async function change([name, value]) {
  const input = document.querySelector(`[data-parameter="${name}"] input`);
  const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  const startedAt = performance.now();
  input.value = value;
  input.dispatchEvent(new Event('input'));
  const times = [];
  for (const busy of ['[data-window-busy=true]', '[aria-busy=true]']) {
    do await frame();
    while (document.querySelector(busy));
    times.push(performance.now() - startedAt);
  }
  return times;
}

/** How soon the window answers a changed parameter, on a 90-minute labour. */
export default async function tuning({ check }) {
  const app = await launchApp({ study: await makeStudy([{ minutes: 90, course: 'stressed' }]) });
  try {
    // The TypeScript loader wraps named functions in this helper, which the page lacks.
    await app.page.evaluate('window.__name = (value) => value');
    await app.page.getByRole('link', { name: 'S1', exact: true }).click();
    for (const [tab, [name, values]] of Object.entries(CHANGES)) {
      await app.page.getByRole('tab', { name: tab, exact: true }).click();
      await app.settled();
      const runs = [];
      for (let i = 0; i < 12; i++) runs.push(await app.page.evaluate(change, [name, values[i % 2]]));
      const [windowMs, wholeMs] = [0, 1].map((part) => median(runs.slice(2), (run) => run[part]));
      check(
        `${tab}: the selected window follows ${name} within 150 ms`,
        windowMs < 150,
        `${windowMs.toFixed(0)} ms; the whole recording ${wholeMs.toFixed(0)} ms`,
      );
    }
  } finally {
    await app.close();
  }
}
