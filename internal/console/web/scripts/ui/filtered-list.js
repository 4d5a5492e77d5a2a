// A long list that comes a page at a time, with a box that narrows it.

import { queryValue, setQueryValue } from "../links.js";
import { el } from "./dom.js";
import { searchBox } from "./forms.js";
import { pagedList } from "./lists.js";
import { emptyState, region } from "./states.js";
import { count, isolated } from "./words.js";

/** @import { Page } from "../api/types.js" */
/** @import { Content } from "./dom.js" */

/** A key that is pasted whole is found by its id. Its secret must not get into an address. */
const secretOfKey = /(?<=ApiKey_[\da-f-]{36})\..*/i;

/**
 * @template Item
 * @param {object} list
 * @param {string} list.noun what an item is called
 * @param {(query: { cursor?: string, q?: string }) => Promise<Page<Item>>} list.pages
 * @param {(items: Item[]) => HTMLElement[] | Promise<HTMLElement[]>} list.rows
 * @param {Content} list.empty
 */
export function filteredList({ noun, pages, rows, empty }) {
  const results = region(async () => {
    const q = queryValue("q");
    if (!q) {
      return pagedList({ pages: (cursor) => pages({ cursor }), rows, empty });
    }
    const first = await pages({ q });
    const found = (first.next_cursor ? "More than " : "") + count(first.items.length, noun);
    const list = await pagedList({
      pages: async (cursor) => (cursor ? pages({ cursor, q }) : first),
      rows,
      empty: emptyState("search", [`No ${noun} matches “`, isolated(q), "”"], "Try fewer letters."),
    });
    return [first.items.length > 0 && el("p.caption", { role: "status" }, found), list];
  });

  const box = searchBox(`Search ${noun}s`, queryValue("q"), (query) => {
    setQueryValue("q", query.replace(secretOfKey, ""));
    void results.reload();
  });

  return { elements: [box, el("div.card", results.element)], reload: results.reload };
}
