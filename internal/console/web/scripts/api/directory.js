// The lists of agents and of keys, which the API pages by offset.

import { byIds, largestPage } from "./pages.js";
import { request } from "./request.js";

/** @import { Page } from "./types.js" */

/** @template {{ id: string }} Item */
export class Directory {
  #route;

  /** @param {string} route */
  constructor(route) {
    this.#route = route;
  }

  /**
   * @param {{ cursor?: string, limit?: number, q?: string, scoped_identity_id?: string }} query
   * @returns {Promise<Page<Item>>}
   */
  async page({ cursor, limit = 50, ...filter }) {
    const offset = Number(cursor ?? 0);
    // One more than is shown tells whether there is another page.
    const shown = Math.min(limit, largestPage - 1);
    /** @type {Item[]} */
    const items = await request("GET", this.#route, { query: { ...filter, offset, limit: shown + 1 } });
    return { items: items.slice(0, shown), next_cursor: items.length > shown ? String(offset + shown) : null };
  }

  /**
   * Returns those that exist, by id.
   * @param {string[]} ids
   * @param {string} [q] text that their names must have
   * @returns {Promise<Map<string, Item>>}
   */
  among(ids, q) {
    return byIds(ids, (some) => request("GET", this.#route, { query: { ids: some, q } }));
  }
}
