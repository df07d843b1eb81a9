import { computed, type ComputedRef } from 'vue';

/** A computed value that keeps its identity while its JSON stays the same, so that what depends on it rests. */
export function steady<Value>(compute: () => Value): ComputedRef<Value> {
  return computed<Value>((previous) => {
    const next = compute();
    return previous !== undefined && JSON.stringify(next) === JSON.stringify(previous) ? previous : next;
  });
}
