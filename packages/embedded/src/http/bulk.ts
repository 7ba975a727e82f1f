import { setImmediate } from 'node:timers/promises';
import { tooLarge } from './body';

/** Each item is answered, even one that fails, and the answers have to fit in memory. */
export const MAX_ITEMS = 1_000_000;
const SLICE_MS = 10;

/** Throws unless one request may have so many documents, keys or lines. */
export function checkItemCount(count: number): void {
  if (count > MAX_ITEMS) throw tooLarge(`has more than ${MAX_ITEMS} documents or lines`);
}

/** Visits the items of a request in turn, and pauses now and then to let other requests through. */
export async function visitEach<Item>(
  items: readonly Item[],
  visit: (item: Item, position: number) => void,
): Promise<void> {
  checkItemCount(items.length);
  let pauseAt = performance.now() + SLICE_MS;
  for (const [position, item] of items.entries()) {
    visit(item, position);
    if (performance.now() < pauseAt) continue;
    await setImmediate();
    pauseAt = performance.now() + SLICE_MS;
  }
}
