export interface FigureTheme {
  background: string;
  text: string;
  mutedText: string;
  axis: string;
  gridLine: string;
  /** The heart rate itself. */
  trace: string;
  /** The selected window and the time cursor. */
  highlight: string;
  /** Okabe and Ito's colour-blind safe colours, for series that are not groups. */
  series: string[];
  safe: string;
  warning: string;
  /** For images, low to high; the lightness is monotonic, so it reads in grey. */
  sequential: string[];
  /** For images of a signed value, negative to positive. */
  diverging: string[];
  /** In CSS syntax, where a name that holds a number needs its quotes. */
  fontFamily: string;
  fontSize: number;
}

const EITHER = {
  sequential: ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'],
  diverging: ['#2166ac', '#67a9cf', '#f0f0f0', '#ef8a62', '#b2182b'],
  fontFamily: "'Source Sans 3'",
  fontSize: 12,
};

export const LIGHT: FigureTheme = {
  ...EITHER,
  background: '#ffffff',
  text: '#1c2530',
  mutedText: '#566270',
  axis: '#7b8794',
  gridLine: '#e6eaee',
  trace: '#28323e',
  highlight: '#b3368c',
  series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#5c5c5c'],
  safe: '#009e73',
  warning: '#d55e00',
};

export const DARK: FigureTheme = {
  ...EITHER,
  background: '#1b212a',
  text: '#e4e9ef',
  mutedText: '#a3aebb',
  axis: '#788492',
  gridLine: '#2c3541',
  trace: '#d5dde6',
  highlight: '#f08ad0',
  series: ['#56b4e9', '#f0883e', '#2fc59a', '#e29cc4', '#f0c442', '#8f9dff', '#b5b5b5'],
  safe: '#2fc59a',
  warning: '#f0883e',
};

export interface GroupStyle {
  colour: string;
  symbol: 'circle' | 'triangle' | 'rect' | 'diamond';
  line: 'solid' | 'dashed' | 'dotted';
}

const GROUP_STYLES: Record<string, Omit<GroupStyle, 'colour'> & { series: number }> = {
  case: { series: 1, symbol: 'triangle', line: 'solid' },
  control: { series: 0, symbol: 'circle', line: 'dashed' },
  'FIGO-TP': { series: 1, symbol: 'triangle', line: 'solid' },
  'FIGO-TN': { series: 0, symbol: 'circle', line: 'dashed' },
  'FIGO-FP': { series: 2, symbol: 'rect', line: 'dotted' },
  'FIGO-FN': { series: 3, symbol: 'diamond', line: 'solid' },
};

/** A group looks the same everywhere, and differs from the others by shape as well as colour. */
export function groupStyle(group: string, theme: FigureTheme): GroupStyle {
  const { series, symbol, line } = Object.hasOwn(GROUP_STYLES, group)
    ? GROUP_STYLES[group]
    : ({ series: 6, symbol: 'circle', line: 'dotted' } as const);
  return { colour: theme.series[series], symbol, line };
}
