// A long list that comes a page at a time, and is loaded whole only when its box is used to narrow it.

import { queryValue, setQueryValue } from "../links.js";
import { el } from "./dom.js";
import { searchBox } from "./forms.js";
import { pagedList, pagesOf } from "./lists.js";
import { emptyState, region } from "./states.js";
import { count, isolated } from "./words.js";

/** @import { Content } from "./dom.js" */
/** @import { Pages } from "./lists.js" */

/**
 * @template Item
 * @param {object} list
 * @param {string} list.noun what an item is called
 * @param {Pages<Item>} list.pages
 * @param {() => Promise<Item[]>} list.load
 * @param {(item: Item) => string} list.textOf what the box searches
 * @param {(items: Item[]) => HTMLElement[] | Promise<HTMLElement[]>} list.rows
 * @param {Content} list.empty
 */
export function filteredList({ noun, pages, load, textOf, rows, empty }) {
  /** @type {Item[] | undefined} */
  let items;

  const results = region(async () => {
    const query = queryValue("q");
    if (!query) {
      return pagedList({ pages, rows, empty });
    }
    items ??= await load();
    const matches = items.filter((item) => textOf(item).toLowerCase().includes(query.toLowerCase()));
    const none = emptyState("search", [`No ${noun} matches “`, isolated(query), "”"], "Try fewer letters.");
    const caption = matches.length > 0 && el("p.caption", { role: "status" }, count(matches.length, noun));
    return [caption, await pagedList({ pages: pagesOf(matches), rows, empty: none })];
  });

  const box = searchBox(`Search ${noun}s`, queryValue("q"), (query) => {
    setQueryValue("q", query);
    void results.reload();
  });

  function reload() {
    items = undefined;
    return results.reload();
  }

  return { elements: [box, el("div.card", results.element)], reload };
}
