import { computed, type ComputedRef } from 'vue';

// An edit changes one row of thousands, and comes twice: at once, and again when the study has saved it.

/** For rows whose values are primitives or arrays of them. */
export function sameRow(a: object, b: object): boolean {
  const text = (row: object): string => JSON.stringify(row, Object.keys(row).sort());
  return a === b || text(a) === text(b);
}

/** A list that wakes nothing when it is computed again with the same content. */
export function steadyList<Item extends object>(compute: () => Item[]): ComputedRef<Item[]> {
  return computed((before) => {
    const now = compute();
    return before?.length === now.length && now.every((item, i) => sameRow(item, before[i])) ? before : now;
  });
}
