// The items of a log as the rows of a list.

import { el } from "../ui/dom.js";
import { tile } from "../ui/layout.js";
import { timeAgo } from "../ui/words.js";
import { namesIn, titlesOf } from "./names.js";
import { deedOf } from "./sentences.js";

/** @import { LogItem, Resource } from "../api/types.js" */

/**
 * @param {LogItem[]} items
 * @param {Resource} [here] the note or space whose page this is
 */
export async function logRows(items, here) {
  const onNotePage = here?.kind === "note";
  const noteIds = items.flatMap((item) => item.note_id ?? []);
  const [names, title] = await Promise.all([namesIn(items, here), onNotePage ? () => "this note" : titlesOf(noteIds)]);
  return items.map((item) => {
    const [graphic, ...deed] = deedOf(item, names, item.note_id && title(item.note_id));
    const sentence = el("p", names.actor(item.actor), " ", deed, ".");
    capitalize(sentence);
    return el(`li.event.icon-${graphic}`, tile(graphic), sentence, timeAgo(item.at));
  });
}

/**
 * A sentence that begins with a name is left alone, since the name is in an element of its own.
 * @param {HTMLElement} sentence
 */
function capitalize({ firstChild }) {
  if (firstChild instanceof Text) {
    firstChild.data = firstChild.data.charAt(0).toUpperCase() + firstChild.data.slice(1);
  }
}
