import { csvText, type Cell } from '#shared/csv';
import { messageOf } from '#shared/errors';
import { creditLine, stampOf, type Provenance } from '#shared/export/content';
import { drawFigure } from '#shared/export/draw-figure';
import { PRINT, printSize, type Drawing } from '#shared/export/drawing';
import type { ExportFile, ExportOptions } from '#shared/export/options';
import { stamped } from '#shared/export/tables/statistics';
import { setPlatformAPI } from '#shared/figures/echarts';
import type { Figure } from '#shared/figures/figure';
import { textWidth } from './fonts';
import { textFile } from './text-file';

// With no canvas, ECharts would guess from Arial's widths and count every Greek letter as a full em.
setPlatformAPI({
  measureText: (text, font = '') => ({
    width: textWidth(
      text ?? '',
      Number(/([\d.]+)px/.exec(font)?.[1] ?? PRINT.fontSize),
      /bold|\b[6-9]00\b/.test(font) ? 'Semibold' : 'Regular',
    ),
  }),
});

/** Figures that are drawn but not yet printed, each with the stem of its files' names. */
export interface DrawnFigures {
  drawings: { stem: string; drawing: Drawing }[];
  /** The captions, and the plotted numbers where they are wanted. */
  files: ExportFile[];
  failures: string[];
}

/** Draws the figures of one folder, and lists each with its caption or the reason for its absence. */
export class FigureSet {
  private readonly drawn: DrawnFigures = { drawings: [], files: [], failures: [] };
  private readonly captions: Cell[][] = [];

  constructor(
    private readonly folder: string,
    private readonly options: ExportOptions,
    private readonly provenance: Provenance,
  ) {}

  /** Gives the drawing, or why there is none. One figure that fails costs no other. */
  draw(figure: Figure, leastHeight?: number): Drawing | string {
    if (figure.empty) return this.leaveOut(figure, figure.empty);
    try {
      const drawing = drawFigure(
        figure,
        printSize(figure, this.options.column, leastHeight),
        this.provenance,
      );
      if (this.options.figureFormats.includes('csv'))
        this.drawn.files.push(
          textFile(`${this.folder}/${figure.id}.csv`, csvText(stamped(figure.data(), this.provenance))),
        );
      return this.add(drawing);
    } catch (error) {
      this.drawn.failures.push(`${this.folder}/${figure.id} could not be drawn: ${messageOf(error)}`);
      return this.leaveOut(figure, 'It could not be drawn.');
    }
  }

  add(drawing: Drawing): Drawing {
    this.drawn.drawings.push({ stem: `${this.folder}/${drawing.id}`, drawing });
    this.captions.push([drawing.id, drawing.title, drawing.caption, null]);
    return drawing;
  }

  finish(): DrawnFigures {
    const columns = ['figure', 'title', 'caption', 'not_drawn_because', 'caveat', 'credit'];
    const rows = this.captions.map((row) => [...row, stampOf(this.provenance), creditLine(this.provenance)]);
    return {
      ...this.drawn,
      files: [...this.drawn.files, textFile(`${this.folder}/captions.csv`, csvText({ columns, rows }))],
    };
  }

  private leaveOut({ id, title }: Figure, reason: string): string {
    this.captions.push([id, title, null, reason]);
    return reason;
  }
}
