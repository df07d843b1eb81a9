import { countOf } from '#shared/format';
import { FIGO_GROUPS } from '#shared/groups/assign';
import { inWords } from '#shared/reasons/in-words';
import type { Evaluation } from '#shared/scores/evaluation';
import { describeLinks } from '#shared/study/links';
import type { Provenance } from './content';
import { COLUMN_MM, drawingOf, PRINT, PX_PER_MM, type Drawing } from './drawing';
import { escaped } from './markup';

/** The width of text in pixels, at the figures' font size. */
type Measure = (text: string) => number;

const WIDTH = COLUMN_MM.single * PX_PER_MM;
const [LINE, PADDING, GAP, MARGIN] = [15, 5, 10, 2];
const SPINE_X = 90;
const MOST_LINES = 5;
/** From the tip. */
const ARROWS = { down: 'l-3 -5h6', right: 'l-5 3v-6' };

function wrapped(text: string, room: number, measure: Measure): string[] {
  const lines = [''];
  for (const word of text.match(/\S{1,24}\s*/g) ?? []) {
    if (lines.at(-1) && measure((lines.at(-1) + word).trimEnd()) > room) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), '…'] : lines;
}

/** From the recordings in the study down to the cases and controls, with who left at each step. */
export function flowChart(
  { grouping, subjects }: Evaluation,
  provenance: Provenance,
  measure: Measure,
): Drawing {
  const elements: string[] = [];
  const stroke = (path: string): void =>
    void elements.push(`<path d="${path}" fill="none" stroke="${PRINT.axis}"/>`);
  const arrow = (x: number, y: number, way: keyof typeof ARROWS): void =>
    void elements.push(`<path d="M${x} ${y}${ARROWS[way]}Z" fill="${PRINT.axis}"/>`);
  /** Returns its bottom. */
  const box = (left: number, top: number, width: number, heading: string, ...details: string[]): number => {
    const lines = [
      heading,
      ...details.flatMap((detail) => wrapped(detail, width - 2 * PADDING - 2, measure)),
    ];
    const height = lines.length * LINE + 2 * PADDING;
    stroke(`M${left} ${top}h${width}v${height}h${-width}Z`);
    lines.forEach((line, i) =>
      elements.push(
        `<text x="${left + width / 2}" y="${top + PADDING + LINE * (i + 0.75)}" text-anchor="middle" font-size="${PRINT.fontSize}"${i === 0 ? ' font-weight="bold"' : ''} fill="${PRINT.text}">${escaped(line.trim())}</text>`,
      ),
    );
    return top + height;
  };

  const half = 2 * (SPINE_X - MARGIN);
  const spineTop = box(MARGIN, MARGIN, half, countOf(subjects.length, 'recording'), 'in the study');
  let y = spineTop;
  for (const { label, dropped, cases, controls } of grouping.flow) {
    const known =
      cases + controls > 0 ? [`(${countOf(cases, 'case')}, ${countOf(controls, 'control')})`] : [];
    const left = SPINE_X + 30;
    const bottom = box(
      left,
      y + GAP,
      WIDTH - MARGIN - left,
      `${dropped.length} left out`,
      inWords(label),
      ...known,
    );
    const middle = (y + GAP + bottom) / 2;
    stroke(`M${SPINE_X} ${middle}H${left}`);
    arrow(left, middle, 'right');
    y = bottom;
  }
  const [forkY, groupsY] = [y + GAP + 2, y + 3 * GAP];
  const rightX = WIDTH - SPINE_X;
  stroke(`M${SPINE_X} ${spineTop}V${groupsY}M${SPINE_X} ${forkY}H${rightX}V${groupsY}`);
  const bottoms = (['case', 'control'] as const).map((group, i) => {
    const x = [SPINE_X, rightX][i];
    const members = subjects.filter((subject) => subject.group === group);
    const classed = FIGO_GROUPS.flatMap((name) => {
      const { length } = members.filter(({ figoGroup }) => figoGroup === name);
      return length > 0 ? `${length} ${name}` : [];
    });
    arrow(x, groupsY, 'down');
    const details = [grouping.descriptions[group], classed.join(', ')].filter(Boolean);
    return box(x - half / 2, groupsY, half, countOf(members.length, group), ...details);
  });
  const linked = describeLinks(grouping.linked);
  if (linked)
    bottoms.push(box(MARGIN, Math.max(...bottoms) + GAP, WIDTH - 2 * MARGIN, 'Cases and controls', linked));
  const heading = {
    id: 'cohort-flow',
    title: 'Inclusion flow',
    caption: 'The recordings that each step leaves out.',
  };
  return drawingOf(
    heading,
    elements.join('\n'),
    { width: WIDTH, height: Math.max(...bottoms) + MARGIN },
    provenance,
  );
}
