export interface Modifiers {
  /** Shift: everything from the anchor to here. */
  range: boolean;
  /** Ctrl, ⌘ or the checkbox: keep what is selected. */
  add: boolean;
}

export interface Selection {
  ids: ReadonlySet<string>;
  /** Where a range starts. */
  anchor: string | null;
}

export const NO_SELECTION: Selection = { ids: new Set(), anchor: null };

/** Selecting as file managers do. `order` lists the rows as they are shown. */
export function select(
  { ids, anchor }: Selection,
  order: readonly string[],
  id: string,
  keys: Modifiers,
): Selection {
  const from = anchor === null ? -1 : order.indexOf(anchor);
  if (keys.range && from >= 0) {
    const to = order.indexOf(id);
    const range = order.slice(Math.min(from, to), Math.max(from, to) + 1);
    return { ids: new Set(keys.add ? [...ids, ...range] : range), anchor };
  }
  const next = new Set(keys.add ? ids : []);
  if (!next.delete(id)) next.add(id);
  return { ids: next, anchor: id };
}
