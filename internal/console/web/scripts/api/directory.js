// The lists of agents and of keys. They are shown a page at a time. The API can neither search them nor find an id
// in them, so for that the console fetches a whole list and caches it for a while.

import { hasStatus } from "./errors.js";
import { request } from "./request.js";

/** A list is cached for longer the more it costs to fetch: 10 agents for a moment, 10,000 for 100 seconds. */
const cacheMsPerItem = 10;

const rowsAtOnce = 50;
const pageSize = 200;
const pagesAtOnce = 3;

/** @template {{ id: string }} Item */
export class Directory {
  /** @type {Promise<Map<string, Item>> | undefined} */
  #items;
  #expiresAt = 0;
  /** @type {Set<string>} ids that a fresh list did not have either */
  #gone = new Set();
  /** @type {Map<string, Item>} */
  #seen = new Map();
  #route;

  /** @param {string} route */
  constructor(route) {
    this.#route = route;
  }

  /** @param {string} [cursor] */
  async page(cursor) {
    const offset = Number(cursor ?? 0);
    // One more than is shown tells whether there is another page.
    /** @type {Item[]} */
    const items = await request("GET", this.#route, { query: { offset, limit: rowsAtOnce + 1 } });
    this.#remember(items);
    const next_cursor = items.length > rowsAtOnce ? String(offset + rowsAtOnce) : null;
    return { items: items.slice(0, rowsAtOnce), next_cursor };
  }

  /**
   * Returns an item as it once was, with no call.
   * @param {string} id
   */
  lastSeen(id) {
    return this.#seen.get(id);
  }

  /** @param {Item[]} items */
  #remember(items) {
    for (const item of items) {
      this.#seen.set(item.id, item);
    }
  }

  /** Returns the items by id, in the API's order. */
  all() {
    if (!this.#items || Date.now() > this.#expiresAt) {
      this.#expiresAt = Number.POSITIVE_INFINITY;
      this.#items = this.#load();
    }
    return this.#items;
  }

  /**
   * Is like all, but looks again for an id that may be newer than the list.
   * @param {string[]} ids
   */
  async including(ids) {
    if (ids.length === 0) {
      return /** @type {Map<string, Item>} */ (new Map());
    }
    const cached = this.#items;
    let items = await this.all();
    const unknown = ids.filter((id) => !items.has(id) && !this.#gone.has(id));
    if (unknown.length > 0 && this.#items === cached) {
      this.forget();
    }
    if (unknown.length > 0 && cached) {
      items = await this.all();
    }
    for (const id of unknown) {
      this.#gone.add(id);
    }
    return items;
  }

  forget() {
    this.#items = undefined;
  }

  /**
   * Waits for a call that changes the list. One that fails may have changed it too.
   * @template Result
   * @param {Promise<Result>} call
   */
  changedBy(call) {
    return call.finally(() => this.forget());
  }

  async #load() {
    try {
      /** @type {Item[]} */
      const items = await fetchAll(this.#route);
      this.#remember(items);
      this.#expiresAt = Date.now() + items.length * cacheMsPerItem;
      return new Map(items.map((item) => [item.id, item]));
    } catch (error) {
      this.forget();
      throw error;
    }
  }
}

/** @param {string} route */
async function fetchAll(route) {
  try {
    return await request("GET", route);
  } catch (error) {
    const tooLargeForOneReply = hasStatus(error, 422);
    if (!tooLargeForOneReply) {
      throw error;
    }
    return fetchInPages(route);
  }
}

/** @param {string} route */
async function fetchInPages(route) {
  /** @type {unknown[]} */
  const items = [];
  for (let start = 0; items.length === start; start += pagesAtOnce * pageSize) {
    const offsets = Array.from({ length: pagesAtOnce }, (_, page) => start + page * pageSize);
    const pages = offsets.map((offset) => request("GET", route, { query: { offset, limit: pageSize } }));
    items.push(...(await Promise.all(pages)).flat());
  }
  return items;
}
