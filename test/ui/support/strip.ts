import { GUTTER, layOut, yOf } from '../../../renderer/strip/geometry';

const PX_PER_S = 96 / 2.54 / 60;

/** Shows the open recording, or else the first, on a tab. */
export async function openTab({ page, settled }, tab) {
  await page.getByRole('button', { name: 'Trace', exact: true }).click();
  await page.getByRole('tab', { name: tab }).click();
  await settled();
}

/** Works the strip by time and value. It must be at 1 cm/min and fitted to its height. */
export function stripOf(page) {
  const canvas = page.locator('#ctg-strip');
  const startS = async () =>
    Number(await page.getByRole('slider', { name: 'Part of the recording' }).getAttribute('aria-valuenow'));

  /** `where` is a rate in bpm, 'uterine', or `{ lane }`; `lanes` is how many the strip has. */
  async function pointAt(timeS, where = 190, lanes = 1) {
    const { x, y, width, height } = await canvas.boundingBox();
    const paper = { width, height, laneCount: lanes, uterineRange: [0, 100], fetalRange: [50, 210] };
    const layout = layOut({ ...paper, pxPerBpm: null });
    const band = where === 'uterine' ? layout.uterine : layout.lanes[where.lane];
    const down = band ? band.top + band.height / 2 : yOf(layout.fetal, where);
    return [x + GUTTER + (timeS - (await startS())) * PX_PER_S, y + down];
  }

  async function hold(from, to) {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 2 });
  }

  return {
    canvas,
    startS,
    pointAt,
    hold,
    click: async (...place) => page.mouse.click(...(await pointAt(...place))),
    async drag(fromS, toS, ...where) {
      await hold(await pointAt(fromS, ...where), await pointAt(toS, ...where));
      await page.mouse.up();
    },
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    /** The number of pixels as dark as the trace, in the light theme, between two times. */
    async inkBetween(fromS, toS) {
      const [left, right] = [fromS, toS].map((timeS) => timeS * PX_PER_S + GUTTER);
      const shift = (await startS()) * PX_PER_S;
      return canvas.evaluate(
        async (element, [x, width]) => {
          await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
          const copy = new OffscreenCanvas(element.width, element.height).getContext('2d');
          copy.drawImage(element, 0, 0);
          // Below the lanes and the names of marks, whose text is as dark.
          const { data } = copy.getImageData(x, 0.2 * element.height, width, 0.3 * element.height);
          return data.filter((_, i) => i % 4 === 0 && Math.max(data[i], data[i + 1], data[i + 2]) < 130)
            .length;
        },
        [left - shift, right - left],
      );
    },
  };
}
