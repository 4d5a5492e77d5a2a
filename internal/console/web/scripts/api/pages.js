// Lists that the API gives a page at a time.

/** @import { Page } from "./types.js" */

export const largestPage = 200;

const maxIdsPerCall = 50;

/**
 * Asks a list for some ids, in as many calls as it takes, and returns what it has by id.
 * @template {{ id: string }} Item
 * @param {string[]} ids
 * @param {(ids: string) => Promise<Item[]>} list
 */
export async function byIds(ids, list) {
  const distinct = [...new Set(ids)];
  const calls = [];
  for (let start = 0; start < distinct.length; start += maxIdsPerCall) {
    calls.push(list(distinct.slice(start, start + maxIdsPerCall).join(",")));
  }
  const items = (await Promise.all(calls)).flat();
  return new Map(items.map((item) => [item.id, item]));
}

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
