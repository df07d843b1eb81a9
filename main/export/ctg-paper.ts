import { bisectLeft, bisectRight, quantile, range } from 'd3-array';
import { PRINT } from '#shared/export/drawing';
import { formatNumber } from '#shared/format';
import { MM, writeLine, type Pdf, type TextStyle } from './pdf';

export const CM = 10 * MM;
/** The length of trace on a page, which both A4 and Letter hold. */
export const PAPER_CM = 25;
export const SMALL: TextStyle = { size: 7, colour: PRINT.mutedText };

const [FINE_RULE, HEAVY_RULE, NORMAL_BAND] = ['#dde2e6', '#aab3bc', '#eef7f2'];
const NORMAL_BPM = [110, 160];

/** The stretch of time on one page. */
export interface Sheet {
  pdf: Pdf;
  left: number;
  startS: number;
  endS: number;
  cmPerMin: number;
}

/** `low` is at its bottom. */
export interface Panel {
  title: string;
  top: number;
  height: number;
  low: number;
  high: number;
  /** Between labelled lines. */
  step: number;
  fineStep: number;
}

export const xOf = ({ left, startS, cmPerMin }: Sheet, timeS: number): number =>
  left + ((timeS - startS) / 60) * cmPerMin * CM;
const yOf = ({ top, height, low, high }: Panel, value: number): number =>
  top + (height * (high - value)) / (high - low);

/** The two papers in use: 50–210 at 20 bpm/cm, and 30–240 at 30 bpm/cm. */
export function fetalPanel(top: number, bpmPerCm: number): Panel {
  const [low, high] = bpmPerCm === 20 ? [50, 210] : [30, 240];
  return {
    title: 'FHR (bpm)',
    top,
    height: ((high - low) / bpmPerCm) * CM,
    low,
    high,
    step: bpmPerCm,
    fineStep: 10,
  };
}

/** The paper's 0–100, unless the channel is in other units. */
export function uterinePanel(top: number, values: Float64Array): Panel {
  const [least, most] = [0.005, 0.995].map((share) => quantile(values, share) ?? 0);
  const [low, high] =
    most > least && (least < -10 || most > 130 || most < 5) ? [Math.min(0, least), most] : [0, 100];
  return {
    title: 'Uterine activity (a.u.)',
    top,
    height: 4 * CM,
    low,
    high,
    step: (high - low) / 4,
    fineStep: (high - low) / 8,
  };
}

export function paintNormalBand({ pdf, left }: Sheet, panel: Panel): void {
  const [bottom, top] = NORMAL_BPM.map((bpm) => yOf(panel, bpm));
  pdf.rect(left, top, PAPER_CM * CM, bottom - top).fill(NORMAL_BAND);
}

/** Heavy lines lie a centimetre apart, and a minute apart along the time. */
export function paintGrid(sheet: Sheet, panel: Panel): void {
  const { pdf, left, startS, endS, cmPerMin } = sheet;
  const { title, top, height, low, high, step, fineStep } = panel;
  const right = left + PAPER_CM * CM;
  const levels = (every: number): number[] => range(low, high + every / 2, every);
  const rule = (everyS: number, every: number, colour: string, weight: number): void => {
    for (const timeS of range(Math.ceil(startS / everyS) * everyS, endS + 0.5, everyS))
      pdf.moveTo(xOf(sheet, timeS), top).lineTo(xOf(sheet, timeS), top + height);
    for (const value of levels(every)) pdf.moveTo(left, yOf(panel, value)).lineTo(right, yOf(panel, value));
    pdf.lineWidth(weight).stroke(colour);
  };
  rule(30 / cmPerMin, fineStep, FINE_RULE, 0.3);
  rule(60, step, HEAVY_RULE, 0.4);
  pdf
    .rect(left, top, right - left, height)
    .lineWidth(0.6)
    .stroke(PRINT.axis);
  for (const value of levels(step))
    writeLine(pdf, formatNumber(value), left - 3, yOf(panel, value) + 2.3, { ...SMALL, align: 'right' });
  const origin = [left - 19, top + height / 2];
  pdf.save().rotate(-90, { origin });
  writeLine(pdf, title, origin[0], origin[1], { ...SMALL, align: 'centre' });
  pdf.restore();
}

export interface Line {
  times: ArrayLike<number>;
  /** NaN lifts the pen. */
  values: ArrayLike<number>;
  colour: string;
  weight: number;
  dashed?: boolean;
}

/** Every sample is drawn. A value off the scale runs along its edge, as a monitor's pen does. */
export function paintLine(sheet: Sheet, panel: Panel, { times, values, colour, weight, dashed }: Line): void {
  const { pdf, left, startS, endS } = sheet;
  pdf
    .save()
    .rect(left, panel.top - 1, PAPER_CM * CM, panel.height + 2)
    .clip();
  const steps: string[] = [];
  const end = Math.min(times.length, bisectRight(times, endS) + 1);
  for (let i = Math.max(0, bisectLeft(times, startS) - 1), isDown = false; i < end; i++) {
    const isKnown = Number.isFinite(values[i]);
    const y = yOf(panel, Math.min(panel.high, Math.max(panel.low, values[i])));
    const point = `${xOf(sheet, times[i]).toFixed(2)} ${y.toFixed(2)}`;
    // A lone sample is a stroke of no length, which its round cap makes a dot.
    if (isKnown) steps.push(isDown ? `${point} l` : `${point} m ${point} l`);
    isDown = isKnown;
  }
  if (dashed) pdf.dash(3, { space: 2.5 });
  pdf.lineWidth(weight).lineJoin('round').lineCap('round').strokeColor(colour);
  if (steps.length > 0) pdf.addContent(steps.join('\n')).stroke();
  pdf.restore();
}
