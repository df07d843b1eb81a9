import { max } from 'd3-array';
import type { NumberedDrawing, Passage, TextTable } from '#shared/export/document';
import { PRINT } from '#shared/export/drawing';
import { MM, PT_PER_PX, shortened, wrapLines, writeLine, type Pdf, type TextStyle } from './pdf';
import { placeDrawing } from './pdf-drawing';
import { CELL_PADDING, CELL_SIZE, slicesOf, type Slice } from './pdf-table';
import { shapesOf } from './shapes';

const TOP = 16 * MM;
const BOTTOM = 19 * MM;
const LEADING = 1.32;
const GAP = 11;
const INDENT = 10;
const MOST_CELL_LINES = 15;
/** A table up to this high is not split between pages. */
const UNBROKEN_TABLE = 60 * MM;

const STYLES = {
  title: { size: 19, weight: 'Semibold', colour: PRINT.text },
  heading: { size: 13, weight: 'Semibold', colour: PRINT.text },
  body: { size: 9.5, colour: PRINT.text },
  notice: { size: 9.5, weight: 'Semibold', colour: '#8a3b00' },
  label: { size: 8.5, weight: 'Semibold', colour: PRINT.text },
  caption: { size: 8, colour: PRINT.mutedText },
  head: { size: CELL_SIZE, weight: 'Semibold', colour: PRINT.text },
  cell: { size: CELL_SIZE, colour: PRINT.text },
} satisfies Record<string, TextStyle>;

/** Something that is never split between pages. */
interface Piece {
  height: number;
  draw(top: number): void;
}

const heightOf = (pieces: readonly Piece[]): number =>
  pieces.reduce((total, { height }) => total + height, 0);

/** Lays text, tables and figures down a centred column, adding pages as they fill. */
export class Pages {
  private y = Infinity;
  private readonly left: number;
  /** A heading waits for what follows it, so that it never ends a page. */
  private waiting: Piece[] = [];

  constructor(
    private readonly pdf: Pdf,
    private readonly size: [width: number, height: number],
    private readonly width: number,
  ) {
    this.left = (size[0] - width) / 2;
  }

  title(title: string, subtitle: string): void {
    this.flow([
      ...this.lines(title, STYLES.title),
      ...this.lines(subtitle, { ...STYLES.body, colour: PRINT.mutedText }),
    ]);
  }

  add(passage: Passage): void {
    if ('heading' in passage) this.waiting.push(this.heading(passage.heading));
    else if ('paragraph' in passage) this.flow(this.lines(passage.paragraph, STYLES.body));
    else if ('notice' in passage) this.flow(this.lines(passage.notice, STYLES.notice));
    else if ('item' in passage) this.item(passage.item);
    else if ('pageBreak' in passage) this.y = Infinity;
    else if ('table' in passage) this.table(passage.table);
    else this.figures(passage.figures);
  }

  /** On every page of the document, also those that were added before these. */
  footers(text: string): void {
    const { count } = this.pdf.bufferedPageRange();
    const y = this.size[1] - 10 * MM;
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      writeLine(
        this.pdf,
        shortened(text, this.width - 20 * MM, STYLES.caption),
        this.left,
        y,
        STYLES.caption,
      );
      writeLine(this.pdf, `${page + 1} of ${count}`, this.left + this.width, y, {
        ...STYLES.caption,
        align: 'right',
      });
    }
  }

  private lines(text: string, style: TextStyle, x = this.left, room = this.width): Piece[] {
    if (!text) return [];
    return wrapLines(text, room, style).map((line) => ({
      height: style.size * LEADING,
      draw: (top) => writeLine(this.pdf, line, x, top + style.size, style),
    }));
  }
  private item(text: string): void {
    const [first, ...rest] = this.lines(text, STYLES.body, this.left + INDENT, this.width - INDENT);
    const [bullet] = this.lines('•', STYLES.body);
    const draw = (top: number): void => [bullet, first].forEach((piece) => piece.draw(top));
    this.flow([{ ...first, draw }, ...rest]);
  }

  private rule(y: number, colour: string, weight: number): void {
    this.pdf
      .moveTo(this.left, y)
      .lineTo(this.left + this.width, y)
      .lineWidth(weight)
      .stroke(colour);
  }

  private heading(text: string): Piece {
    return {
      height: 30,
      draw: (top) => {
        this.pdf.outline.addItem(text);
        writeLine(this.pdf, text, this.left, top + 18, STYLES.heading);
        this.rule(top + 23, PRINT.axis, 0.5);
      },
    };
  }

  private fits(pieces: readonly Piece[]): boolean {
    return this.y + heightOf(this.waiting) + heightOf(pieces) <= this.size[1] - BOTTOM;
  }

  /** Keeps `pieces` on one page, and starts it with `onNewPage` where that is a new one. */
  private place(pieces: readonly Piece[], onNewPage: readonly Piece[] = []): void {
    const isNew = !this.fits(pieces);
    if (isNew) {
      this.pdf.addPage({ size: this.size, margin: 0 });
      this.y = TOP;
    }
    for (const { height, draw } of [...this.waiting.splice(0), ...(isNew ? onNewPage : []), ...pieces]) {
      draw(this.y);
      this.y += height;
    }
  }

  private flow(lines: Piece[]): void {
    this.place(lines.slice(0, 3));
    for (const line of lines.slice(3)) this.place([line]);
    this.y += GAP / 2;
  }

  private row({ columns }: TextTable, slice: Slice, cells: string[], isHead: boolean): Piece {
    const style = isHead ? STYLES.head : STYLES.cell;
    const wrapped = slice.map(({ index, width }) => {
      const lines = wrapLines(cells[index], width - 2 * CELL_PADDING, style);
      return lines.length > MOST_CELL_LINES ? [...lines.slice(0, MOST_CELL_LINES), '…'] : lines;
    });
    const [step, tallest] = [CELL_SIZE * 1.2, max(wrapped, ({ length }) => length) ?? 1];
    const height = tallest * step + 3.5;
    return {
      height,
      draw: (top) => {
        let x = this.left;
        slice.forEach(({ index, width }, i) => {
          const { numeric } = columns[index];
          const firstY = top + 1.5 + CELL_SIZE + (isHead ? (tallest - wrapped[i].length) * step : 0);
          const anchor = numeric ? x + width - CELL_PADDING : x + CELL_PADDING;
          wrapped[i].forEach((line, k) =>
            writeLine(this.pdf, line, anchor, firstY + k * step, {
              ...style,
              align: numeric ? 'right' : 'left',
            }),
          );
          x += width;
        });
        if (isHead) this.rule(top, PRINT.text, 0.6);
        this.rule(top + height, isHead ? PRINT.axis : PRINT.gridLine, 0.5);
      },
    };
  }

  private table(table: TextTable): void {
    const labels = table.columns.map(({ label }) => label);
    const space: Piece = { height: 3, draw: () => {} };
    const continued = [...this.lines(`${table.title}, continued`, STYLES.label), space];
    slicesOf(table, this.width).forEach((slice, i) => {
      const caption =
        i > 0
          ? continued
          : [...this.lines(table.title, STYLES.label), ...this.lines(table.caption, STYLES.caption), space];
      const head = this.row(table, slice, labels, true);
      const rows = table.rows.map((cells) => this.row(table, slice, cells, false));
      this.place([...caption, head, ...rows.splice(0, heightOf(rows) <= UNBROKEN_TABLE ? rows.length : 3)]);
      while (rows.length > 0) this.place(rows.splice(0, rows.length <= 3 ? 3 : 1), [...continued, head]);
      this.y += GAP;
    });
  }

  private figures(figures: readonly NumberedDrawing[]): void {
    const plotHeight = (max(figures, ({ drawing }) => drawing.height) ?? 0) * PT_PER_PX;
    const columns = figures.map(({ label, drawing }, i) => {
      const width = drawing.width * PT_PER_PX;
      const x = i === 0 ? this.left : this.left + this.width - width;
      const plot: Piece = {
        height: plotHeight + 2,
        draw: (top) => placeDrawing(this.pdf, drawing, shapesOf(drawing.body), x, top),
      };
      return [
        plot,
        ...this.lines(label, STYLES.label, x, width),
        ...this.lines(drawing.caption, STYLES.caption, x, width),
      ];
    });
    const draw = (top: number): void => {
      for (const pieces of columns)
        pieces.forEach((piece, i) => piece.draw(top + heightOf(pieces.slice(0, i))));
    };
    this.place([{ height: max(columns, heightOf) ?? 0, draw }]);
    this.y += GAP;
  }
}
