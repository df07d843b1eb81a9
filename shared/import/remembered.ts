// What the user said about one register's sheet holds for next month's too.
import * as z from 'zod';
import { setting } from '#shared/study/settings';

const MOST_LAYOUTS = 10;
/** Of the columns of two sheets together, the share that both must have. */
const LEAST_SHARED = 0.6;

const pairs = z.array(z.tuple([z.string(), z.string()]));
const triples = z.array(z.tuple([z.string(), z.string(), z.string()]));

const layoutSchema = z.object({
  columns: z.array(z.string()),
  /** As in `SheetOptions`, but that a recoding names its field. */
  roles: pairs,
  units: pairs,
  recodings: triples,
  ids: pairs,
  keyField: z.string().optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  /** The conflicts that were settled for the study: field, the sheet's value, recording. */
  kept: triples,
});
export type SeenLayout = z.infer<typeof layoutSchema>;

/** The latest first. */
export const LAYOUTS_SEEN = setting('import.layouts', z.array(layoutSchema), []);

export function layoutLike(
  layouts: readonly SeenLayout[],
  columns: readonly string[],
): SeenLayout | undefined {
  return layouts.find((seen) => {
    const shared = seen.columns.filter((column) => columns.includes(column)).length;
    return shared >= LEAST_SHARED * (seen.columns.length + columns.length - shared);
  });
}

export function withLayout(layouts: readonly SeenLayout[], layout: SeenLayout): SeenLayout[] {
  const replaced = layoutLike(layouts, layout.columns);
  return [layout, ...layouts.filter((seen) => seen !== replaced)].slice(0, MOST_LAYOUTS);
}

/** A later entry replaces an earlier one that has the same in all but its last place. */
export function overlaid<Entry extends string[]>(
  earlier: readonly Entry[] = [],
  later: readonly Entry[] = [],
): Entry[] {
  return [
    ...new Map([...earlier, ...later].map((entry) => [JSON.stringify(entry.slice(0, -1)), entry])).values(),
  ];
}
