import { setImmediate as nextTurn } from 'node:timers/promises';

/** Long work on the study's thread pauses this often, so that edits get through. */
export const TURN_MS = 20;

/** Maps `items`, with a pause after each turn. */
export async function mapInTurns<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let since = performance.now();
  for (const item of items) {
    results.push(work(item));
    if (performance.now() - since < TURN_MS) continue;
    await nextTurn();
    since = performance.now();
  }
  return results;
}
