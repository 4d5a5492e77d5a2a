// Lists that the API gives a page at a time.

/** @import { Page } from "./types.js" */

export const largestPage = 200;

/**
 * Joins one page after another, until there are no more or `isEnough` says so.
 * @template Item
 * @param {(query: { cursor?: string, limit: number }) => Promise<Page<Item>>} list
 * @param {{ cursor?: string, isEnough?: (items: Item[]) => boolean }} [options]
 * @returns {Promise<Page<Item>>}
 */
export async function joinPages(list, { cursor, isEnough } = {}) {
  /** @type {Item[]} */
  const items = [];
  let next = cursor;
  do {
    const page = await list({ cursor: next, limit: largestPage });
    items.push(...page.items);
    next = page.next_cursor ?? undefined;
  } while (next && !isEnough?.(items));
  return { items, next_cursor: next ?? null };
}
