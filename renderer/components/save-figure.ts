import { init } from 'echarts';
import { csvText } from '#shared/csv';
import type { Figure } from '#shared/figures/figure';
import { figureSvg } from '#shared/figures/svg';
import { LIGHT } from '#shared/figures/theme';
import { bytesOf, saveFile } from '../host/files';
import type { MenuItem } from './AppMenu.vue';

const PNG_DPI = 300;

async function pngOf(figure: Figure, width: number, height: number): Promise<Uint8Array> {
  const canvas = document.createElement('canvas');
  const chart = init(canvas, null, { width, height, devicePixelRatio: PNG_DPI / 96 });
  chart.setOption(figure.option(LIGHT));
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  chart.dispose();
  if (!blob) throw new Error('The figure could not be drawn as PNG.');
  return bytesOf(blob);
}

/** A figure's menu. Files are always in the light theme, at the size on screen. */
export function saveItems(figure: Figure, name: string, width: number, height: number): MenuItem[] {
  return [
    { label: 'Save as SVG', run: () => saveFile(`${name}.svg`, figureSvg(figure, LIGHT, width, height)) },
    { label: 'Save as PNG', run: async () => saveFile(`${name}.png`, await pngOf(figure, width, height)) },
    { label: 'Save the data as CSV', run: () => saveFile(`${name}.csv`, csvText(figure.data())) },
  ];
}
