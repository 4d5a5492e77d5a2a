// The page for a link that leads nowhere.

import { el } from "./dom.js";
import { pageHeader } from "./layout.js";
import { emptyState } from "./states.js";

/** @import { Content } from "./dom.js" */

/**
 * @param {string} title
 * @param {Content} advice
 * @param {{ label: string, href: string }} back
 */
export function missingPage(title, advice, back) {
  return [pageHeader({ title, back }), el("div.card", emptyState("search", "There is nothing here", advice))];
}
