import { max, range, sum } from 'd3-array';
import { creditLine, stampOf } from '#shared/export/content';
import { PRINT } from '#shared/export/drawing';
import type { Written } from '#shared/export/options';
import { formatClock } from '#shared/format';
import { computedBaselines, drawnBaselines, type Corner } from '#shared/labels/baseline';
import type { CleanSignal } from '#shared/signal/clean';
import { durationOf, ratePoints, type Channel } from '#shared/signal/recording';
import { DISCLAIMER } from '#shared/version';
import { entriesOf, entryTable, lanesOf, momentsOf, type Bar, type CtgInput, type Lane } from './ctg-content';
import {
  CM,
  fetalPanel,
  paintGrid,
  paintLine,
  paintNormalBand,
  PAPER_CM,
  SMALL,
  uterinePanel,
  xOf,
  type Line,
  type Panel,
  type Sheet,
} from './ctg-paper';
import { glyphWarnings, textWidth } from './fonts';
import { bytesOfPdf, MM, newPdf, PAGE_PT, shortened, writeLine } from './pdf';
import { Pages } from './pdf-pages';

const LANES_TOP = 19 * MM;
/** What the page leaves for the lanes. Many annotators make them lower. */
const LANES_ROOM = 40 * MM;
const ROW_HEIGHT = 3.6 * MM;
const TIME_AXIS = 6 * MM;
const HEADING = { size: 11, weight: 'Semibold', colour: PRINT.text } as const;

const rowsOf = ({ bars }: Lane): number => 1 + (max(bars, ({ row }) => row) ?? 0);
/** A lane's name has a row of its own. */
const allRowsOf = (lanes: readonly Lane[]): number => sum(lanes, (lane) => 1 + rowsOf(lane));

/** Its left edge and width on the page; null where it is not on it. */
function placeOf(sheet: Sheet, { startS, endS }: Bar): [number, number] | null {
  if (endS < sheet.startS || startS >= sheet.endS || (endS === sheet.startS && startS < endS)) return null;
  const left = xOf(sheet, Math.max(startS, sheet.startS));
  return [left, Math.max(1, xOf(sheet, Math.min(endS, sheet.endS)) - left)];
}

function paintLanes(sheet: Sheet, lanes: readonly Lane[], rowHeight: number): void {
  const { pdf, left } = sheet;
  const style = { size: Math.min(6.5, 0.72 * rowHeight), colour: PRINT.text };
  let top = LANES_TOP;
  for (const lane of lanes) {
    const name = { ...style, weight: 'Semibold', colour: PRINT.mutedText } as const;
    writeLine(pdf, shortened(lane.name, PAPER_CM * CM, name), left, top + 0.78 * rowHeight, name);
    pdf
      .moveTo(left, top)
      .lineTo(left + PAPER_CM * CM, top)
      .lineWidth(0.4)
      .stroke(PRINT.gridLine);
    for (const bar of lane.bars) {
      const place = placeOf(sheet, bar);
      if (!place) continue;
      const [[x, width], y] = [place, top + (1 + bar.row) * rowHeight];
      if (lane.dashed) pdf.dash(1.5, { space: 1 });
      pdf
        .save()
        .rect(x, y, width, rowHeight - 1)
        .lineWidth(0.5)
        .fillOpacity(lane.dashed ? 0.08 : 0.22)
        .fillAndStroke(bar.colour, bar.colour)
        .restore()
        .undash();
      // The words of a short bar may run on, up to the next bar of its row.
      const next = lane.bars.find(({ row, startS }) => row === bar.row && startS > bar.startS);
      const room = xOf(sheet, Math.min(next?.startS ?? Infinity, sheet.endS)) - x - 2.5;
      const fitting = (limit: number): string | undefined =>
        bar.texts.find((text) => textWidth(text, style.size) <= limit);
      const text =
        (bar.startS < bar.endS ? fitting(Math.min(room, width - 2.5)) : undefined) ?? fitting(room) ?? '';
      writeLine(pdf, text, x + 1.5, y + 0.68 * rowHeight, style);
    }
    top += (1 + rowsOf(lane)) * rowHeight;
  }
}

function paintShades(sheet: Sheet, bars: readonly Bar[], { top, height }: Panel): void {
  const { pdf } = sheet;
  for (const bar of bars) {
    const place = placeOf(sheet, bar);
    if (!place) continue;
    const [x, width] = place;
    pdf.save().rect(x, top, width, height).fillOpacity(0.09).fill(bar.colour);
    if (bar.excluded) {
      pdf.rect(x, top, width, height).clip();
      for (const from of range(x - height, x + width, 7))
        pdf.moveTo(from, top + height).lineTo(from + height, top);
      pdf.lineWidth(0.3).stroke(PRINT.axis);
    }
    pdf.restore();
  }
}

function paintMoments(sheet: Sheet, moments: ReturnType<typeof momentsOf>, { top, height }: Panel): void {
  const { pdf, startS, endS } = sheet;
  const style = { size: 7.5, weight: 'Semibold', colour: PRINT.highlight } as const;
  moments
    .filter(({ timeS }) => timeS >= startS && timeS < endS)
    .forEach(({ timeS, text }, i) => {
      const x = xOf(sheet, timeS);
      const isLate = timeS > (startS + endS) / 2;
      pdf
        .moveTo(x, top)
        .lineTo(x, top + height)
        .lineWidth(0.8)
        .stroke(PRINT.highlight);
      writeLine(pdf, shortened(text, 6 * CM, style), x + (isLate ? -2 : 2), top + 9 * (1 + (i % 3)), {
        ...style,
        align: isLate ? 'right' : 'left',
      });
    });
}

/** What each line is, and a ruler that shows whether the printer kept the size. */
function paintKey({ pdf, left }: Sheet, y: number, lines: readonly (Line & { name: string })[]): void {
  let x = left;
  for (const { name, colour, weight, dashed } of new Map(lines.map((line) => [line.name, line])).values()) {
    if (dashed) pdf.dash(3, { space: 2.5 });
    pdf
      .moveTo(x, y - 2.3)
      .lineTo(x + 14, y - 2.3)
      .lineWidth(weight)
      .stroke(colour)
      .undash();
    writeLine(pdf, name, x + 17, y, SMALL);
    x += 28 + textWidth(name, SMALL.size);
  }
  const from = left + (PAPER_CM - 5) * CM;
  for (const cm of range(6)) pdf.moveTo(from + cm * CM, y).lineTo(from + cm * CM, y - 4);
  pdf
    .moveTo(from, y)
    .lineTo(from + 5 * CM, y)
    .lineWidth(0.6)
    .stroke(PRINT.text);
  writeLine(pdf, '5 cm when printed at 100%', from - 4, y, { ...SMALL, align: 'right' });
}

function channelLine({ rateHz, values }: Channel): Pick<Line, 'times' | 'values'> {
  return { times: values.map((_, i) => i / rateHz), values };
}

function fetalLines(
  { recording, times, bpm }: CleanSignal,
  { marks, findings }: CtgInput,
): (Line & { name: string })[] {
  const measured = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(values, (value) => (value > 0 ? value : NaN));
  const cornersLine = (corners: Corner[]) => ({
    times: corners.map(([timeS]) => timeS),
    values: corners.map(([, value]) => value),
  });
  const maternal = recording.maternal && channelLine(recording.maternal);
  const removed = measured(ratePoints(recording).bpm).map((value, i) => (Number.isNaN(bpm[i]) ? value : NaN));
  return [
    ...(maternal
      ? [
          {
            name: 'Maternal rate',
            ...maternal,
            values: measured(maternal.values),
            colour: PRINT.series[3],
            weight: 0.45,
          },
        ]
      : []),
    { name: 'Removed by cleaning', times, values: removed, colour: '#9aa4ae', weight: 0.4 },
    ...computedBaselines(findings.baseline).map((corners) => ({
      name: 'Computed baseline',
      ...cornersLine(corners),
      colour: PRINT.series[0],
      weight: 0.6,
      dashed: true,
    })),
    ...drawnBaselines(marks).map((corners) => ({
      name: 'Drawn baseline',
      ...cornersLine(corners),
      colour: PRINT.series[0],
      weight: 1.2,
    })),
    { name: 'Fetal rate', times, values: bpm, colour: '#000000', weight: 0.55 },
  ];
}

/** The trace as a monitor prints it, with its annotations above it and listed at the end. */
export async function ctgFile(name: string, signal: CleanSignal, input: CtgInput): Promise<Written> {
  const { id, provenance, options } = input;
  const { cmPerMin, bpmPerCm } = options;
  const [height, width] = PAGE_PT[options.page];
  const left = (width - PAPER_CM * CM) / 2 + 2 * MM;
  const [durationS, pageS] = [durationOf(signal.recording), (60 * PAPER_CM) / cmPerMin];
  const entries = entriesOf(input);
  const [lanes, moments] = [lanesOf(entries, input, durationS), momentsOf(input, signal.secondStageS)];
  const bars = lanes.flatMap((lane) => lane.bars);
  const rowHeight = Math.min(ROW_HEIGHT, LANES_ROOM / allRowsOf(lanes));
  const fetal = fetalPanel(LANES_TOP + allRowsOf(lanes) * rowHeight + MM, bpmPerCm);
  const axisTop = fetal.top + fetal.height;
  const { uterine: channel } = signal.recording;
  const uterine = channel && {
    panel: uterinePanel(axisTop + TIME_AXIS, channel.values),
    line: { ...channelLine(channel), colour: '#000000', weight: 0.55 },
  };
  const keyY = axisTop + TIME_AXIS + (uterine?.panel.height ?? 0) + 6 * MM;
  const lines = fetalLines(signal, input);
  const credit = creditLine(provenance);

  const pdf = newPdf(`CTG of ${id}`, `${stampOf(provenance)} ${credit}`.trim());
  for (const startS of range(0, Math.max(1, durationS), pageS)) {
    const sheet = { pdf, left, startS, endS: startS + pageS, cmPerMin };
    pdf.addPage({ size: [width, height], margin: 0 });
    writeLine(
      pdf,
      shortened(id, 14 * CM, HEADING) + (provenance.simulated ? ' (simulated)' : ''),
      left,
      15 * MM,
      HEADING,
    );
    const span = `${formatClock(startS)} to ${formatClock(Math.min(sheet.endS, durationS))} of ${formatClock(durationS)}`;
    writeLine(pdf, `${span}  ·  ${cmPerMin} cm/min, ${bpmPerCm} bpm/cm`, left + PAPER_CM * CM, 15 * MM, {
      size: 9,
      colour: PRINT.text,
      align: 'right',
    });
    paintLanes(sheet, lanes, rowHeight);
    paintNormalBand(sheet, fetal);
    paintShades(
      sheet,
      bars.filter(({ shades }) => shades === 'fetal'),
      fetal,
    );
    paintGrid(sheet, fetal);
    for (const line of lines) paintLine(sheet, fetal, line);
    paintMoments(sheet, moments, fetal);
    const everyMin = cmPerMin === 1 ? 5 : 1;
    for (const minute of range(
      Math.ceil(startS / 60 / everyMin) * everyMin,
      sheet.endS / 60 + 0.01,
      everyMin,
    ))
      writeLine(pdf, `${minute} min`, xOf(sheet, 60 * minute), axisTop + 4 * MM, {
        ...SMALL,
        align: 'centre',
      });
    if (uterine) {
      paintShades(
        sheet,
        bars.filter(({ shades }) => shades === 'uterine'),
        uterine.panel,
      );
      paintGrid(sheet, uterine.panel);
      paintLine(sheet, uterine.panel, uterine.line);
    }
    paintKey(sheet, keyY, [...lines].reverse());
    writeLine(pdf, shortened(credit, PAPER_CM * CM, SMALL), left, keyY + 4.5 * MM, SMALL);
  }
  const pages = new Pages(pdf, [width, height], PAPER_CM * CM);
  const table = entryTable(id, entries);
  if (entries.length > 0) pages.add({ table });
  pages.footers(`${stampOf(provenance)} ${DISCLAIMER}`.trim());
  const shown = [id, credit, ...table.rows.flat(), ...input.protocol.map((row) => row.name)].join('');
  return { files: [{ name, bytes: await bytesOfPdf(pdf) }], warnings: glyphWarnings(shown) };
}
