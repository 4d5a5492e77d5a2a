// Lists that show a page at a time, so that their length never slows the browser.

import { button } from "./buttons.js";
import { el } from "./dom.js";

/** @import { Page } from "../api/types.js" */
/** @import { Content } from "./dom.js" */

/**
 * @template Item
 * @typedef {(cursor?: string) => Promise<Page<Item>>} Pages
 */

/**
 * @template Item
 * @param {object} list
 * @param {Pages<Item>} list.pages
 * @param {(items: Item[]) => HTMLElement[] | Promise<HTMLElement[]>} list.rows
 * @param {Content} list.empty
 * @returns {Promise<Content>}
 */
export async function pagedList({ pages, rows, empty }) {
  const list = el("ul.rows");
  const footer = el("div.more", button("Show more", showMore, { kind: "quiet" }));
  /** @type {string | undefined} */
  let cursor;

  async function addPage() {
    /** @type {HTMLElement[]} */
    let added;
    do {
      const page = await pages(cursor);
      added = await rows(page.items);
      cursor = page.next_cursor ?? undefined;
    } while (added.length === 0 && cursor);
    list.append(...added);
    footer.hidden = !cursor;
    return added[0];
  }

  async function showMore() {
    const first = await addPage();
    if (first) {
      focusRow(first);
    }
  }

  const first = await addPage();
  return first ? [list, footer] : empty;
}

/**
 * Cuts what is already in memory into pages.
 * @template Item
 * @param {Item[]} items
 * @returns {Pages<Item>}
 */
export function pagesOf(items, size = 50) {
  return async (cursor) => {
    const start = Number(cursor ?? 0);
    const end = start + size;
    return { items: items.slice(start, end), next_cursor: end < items.length ? String(end) : null };
  };
}

/**
 * @param {object} parts
 * @param {Content} parts.graphic an icon or an avatar
 * @param {Content} parts.title
 * @param {string} [parts.href] where a click on the row leads
 * @param {Content} [parts.detail]
 * @param {Content} [parts.end] badges, a time or buttons
 */
export function row({ graphic, title, href, detail, end }) {
  const heading = href ? el("a.row-title", { href }, title) : el("span.row-title", title);
  const text = el("div.row-text", heading, detail && el("div.row-detail", detail));
  return el("li.row", graphic, text, end && el("div.row-end", end));
}

/**
 * Takes a row out, and keeps the reader's place in a long list. The last row makes way for a fresh list.
 * @param {HTMLElement} element
 * @param {() => Promise<void>} reload
 */
export async function removeRow(element, reload) {
  const neighbour = element.nextElementSibling ?? element.previousElementSibling;
  if (neighbour instanceof HTMLElement) {
    focusRow(neighbour);
    element.remove();
  } else {
    await reload();
  }
}

/** @param {HTMLElement} element */
function focusRow(element) {
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
}
