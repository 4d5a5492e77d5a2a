// The API has no way to get an agent or a key by its id, so the console caches each whole list for a while.

import { hasStatus } from "./errors.js";
import { request } from "./request.js";

/** A list is cached for longer the more it costs to fetch: 10 agents for a moment, 10,000 for 100 seconds. */
const cacheMsPerItem = 10;

const pageSize = 200;
const pagesAtOnce = 3;

/** @template {{ id: string }} Item */
export class Directory {
  /** @type {Promise<Map<string, Item>> | undefined} */
  #items;
  #expiresAt = 0;
  /** @type {Set<string>} ids that a fresh list did not have either */
  #gone = new Set();
  #route;

  /** @param {string} route */
  constructor(route) {
    this.#route = route;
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
