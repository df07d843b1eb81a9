import { range } from 'd3-array';
import { formatNumber } from '#shared/format';
import { axis } from '../chart';
import type { FigureTheme } from '../theme';

type Axis = ReturnType<typeof axis>;

/** An octave's number, its time scale 2^j / rate, and the highest frequency that it holds. */
function octaveTexts(j: number, rateHz: number): string[] {
  const hertz = rateHz / 2 ** j;
  const frequency = hertz < 0.1 ? `${formatNumber(1000 * hertz, 2)} mHz` : `${formatNumber(hertz, 2)} Hz`;
  return [String(j), `${formatNumber(1 / hertz)} s`, frequency];
}

/** An axis with a tick on every whole number from `from` to `to`, and half a step of room at both ends. */
export function wholeNumberAxis(
  theme: FigureTheme,
  name: string,
  [from, to]: [number, number],
  label: (value: number) => string = String,
): Axis {
  const customValues = range(from, to + 1);
  return axis(theme, name, {
    min: from - 0.5,
    max: to + 0.5,
    splitLine: { show: false },
    axisTick: { show: true, customValues },
    // ECharts takes the height of a line from a Chinese glyph, which the system may lack.
    axisLabel: { customValues, formatter: label, lineHeight: theme.fontSize },
  });
}

/** Octaves with their scale in seconds and Hz: stacked below an x axis, in a row beside a y axis. */
export function octaveAxis(
  theme: FigureTheme,
  side: 'x' | 'y',
  rateHz: number,
  octaves: [number, number],
  name = 'Octave j',
): Axis {
  return wholeNumberAxis(theme, name, octaves, (j) =>
    side === 'x' ? octaveTexts(j, rateHz).join('\n') : octaveTexts(j, rateHz).reverse().join(' · '),
  );
}
