// ECharts clips every series to its plot. Where that cuts nothing off, it only slows each converter, by half of a PNG's
// time, and gets in the way in a drawing program.

/** Coordinates are rounded, and a cell of a map ends on the frame. */
const SLACK_PX = 0.51;

const CLIP = /<clipPath id="([^"]+)">\n(.*)\n<\/clipPath>\n/g;
const CLIPPED = /<g clip-path="url\(#([^)]+)\)">\n?((?:(?!<\/?g[ >]).*\n)*)<\/g>\n?/g;
const STRAIGHT_PATH = /^<path d="([-\d. MLlZ]*)"(?![^>]* transform=)[^>]*><\/path>$/;

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Of the corners of a path of straight lines; null for any other element. */
function boxOf(element: string): Box | null {
  const outline = STRAIGHT_PATH.exec(element)?.[1];
  if (outline === undefined || /Z[^M]/.test(outline)) return null;
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  let [x, y] = [0, 0];
  for (const step of outline.matchAll(/([MLl])([^MLlZ ]+) ([^MLlZ]+)/g)) {
    x = Number(step[2]) + (step[1] === 'l' ? x : 0);
    y = Number(step[3]) + (step[1] === 'l' ? y : 0);
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

function holds(frame: Box, box: Box | null): boolean {
  return (
    box !== null &&
    Math.max(
      frame.left - box.left,
      box.right - frame.right,
      frame.top - box.top,
      box.bottom - frame.bottom,
    ) <= SLACK_PX
  );
}

const isRectangle = (element: string): boolean => /d="M\S+ \S+l\S+ 0l0 \S+l\S+ 0Z"/.test(element);

/** For elements as ECharts writes them, each on a line of its own. */
export function withoutIdleClips(body: string): string {
  const frames = new Map(
    [...body.matchAll(CLIP)].map(([, id, shape]) => [id, isRectangle(shape) && boxOf(shape)]),
  );
  const needed = new Set<string>();
  const unclipped = body.replace(CLIPPED, (group: string, id: string, content: string) => {
    const frame = frames.get(id);
    const elements = content.split('\n').filter(Boolean);
    return elements.every((element) => frame && holds(frame, boxOf(element))) ? content : group;
  });
  for (const [, id] of unclipped.matchAll(/"url\(#([^)]+)\)"/g)) needed.add(id);
  return unclipped.replace(CLIP, (clip: string, id: string) => (needed.has(id) ? clip : ''));
}
