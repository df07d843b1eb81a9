// A scatter plot or a map is thousands of plain marks. They go into the PDF directly, several times faster than
// through the general converter of SVG.

const COLOUR = String.raw`#[\da-fA-F]{6}|rgb\(\d+,\d+,\d+\)`;
const NUMBER = String.raw`-?\d+(?:\.\d+)?`;
const optional = (attribute: string, group: string): string => `(?: ${attribute}="(?<${group}>${NUMBER})")?`;

/** A path as ECharts writes it on a line of its own, with no more than a place and flat colours. */
const MARK = new RegExp(
  [
    String.raw`^<path d="(?<outline>M[-\d. MLlAZ]+)"`,
    String.raw`(?: transform="matrix\((?<matrix>${NUMBER}(?:,${NUMBER}){5})\)")?`,
    ` fill="(?:none|(?<fill>${COLOUR}))"${optional('fill-opacity', 'fillOpacity')}`,
    `(?: stroke="(?<stroke>${COLOUR})"${optional('stroke-width', 'width')}${optional('stroke-opacity', 'strokeOpacity')})?`,
    '></path>$',
  ].join(''),
);
type Mark = Partial<Record<string, string>>;

/** Fewer do not repay a further start of the converter. */
const FEWEST_IN_A_ROW = 50;
/** SVG's, where PDF has 10. */
const MITER_LIMIT = 4;

const countIn = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** SVG elements in their order: long rows of plain marks outside any group, and the markup between them. */
export function layersOf(body: string): (Mark[] | string)[] {
  const lines = body.split('\n');
  const layers: (Mark[] | string)[] = [];
  let [depth, taken] = [0, 0];
  for (let i = 0; i < lines.length; i++) {
    const marks: Mark[] = [];
    for (let mark; depth === 0 && (mark = MARK.exec(lines[i] ?? '')?.groups); i++) marks.push(mark);
    if (marks.length >= FEWEST_IN_A_ROW) {
      layers.push(lines.slice(taken, i - marks.length).join('\n'), marks);
      taken = i;
    }
    const line = lines[i] ?? '';
    depth += countIn(line, /<[a-z]/g) - countIn(line, /<\/|\/>/g);
  }
  return [...layers, lines.slice(taken).join('\n')];
}

function colourOf(text: string): string | [number, number, number] {
  return text.startsWith('#') ? text : (text.slice(4, -1).split(',').map(Number) as [number, number, number]);
}

/** PDF's operators for an SVG outline, as PDFKit would write them. */
function operatorsOf(pdf: PDFKit.PDFDocument, outline: string): string {
  const lines: string[] = [];
  const listener = Object.create(pdf) as PDFKit.PDFDocument;
  listener.addContent = (line: string) => {
    lines.push(line);
    return listener;
  };
  listener.path(outline);
  return lines.join('\n');
}

const lookOf = ({ fill, fillOpacity, stroke, width, strokeOpacity }: Mark): string =>
  `${fill} ${fillOpacity} ${stroke} ${width} ${strokeOpacity}`;

/** In the drawing's own pixels. Marks in a row mostly share their outline and their look. */
export function drawMarks(pdf: PDFKit.PDFDocument, marks: readonly Mark[]): void {
  pdf.save().miterLimit(MITER_LIMIT);
  // PDFKit keeps a buffer for each call, so marks of one look go in together.
  const alike: string[] = [];
  const flush = (): unknown => alike.length > 0 && pdf.addContent(alike.splice(0).join('\n'));
  let last = { look: '', outline: '', operators: '' };
  for (const mark of marks) {
    const { outline = '', matrix, fill, fillOpacity = 1, stroke, width = 1, strokeOpacity = 1 } = mark;
    const isStroked = stroke !== undefined && Number(width) > 0;
    if (!fill && !isStroked) continue;
    const look = lookOf(mark);
    if (look !== last.look) {
      flush();
      if (fill) pdf.fillColor(colourOf(fill), Number(fillOpacity));
      if (isStroked) pdf.strokeColor(colourOf(stroke), Number(strokeOpacity)).lineWidth(Number(width));
    }
    last = {
      look,
      outline,
      operators: outline === last.outline ? last.operators : operatorsOf(pdf, outline),
    };
    const painted = `${last.operators}\n${fill ? (isStroked ? 'B' : 'f') : 'S'}`;
    alike.push(matrix ? `q\n${matrix.replaceAll(',', ' ')} cm\n${painted}\nQ` : painted);
  }
  flush();
  pdf.restore();
}
