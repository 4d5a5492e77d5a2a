// Two texts side by side, with what differs marked.

import { el } from "../ui/dom.js";
import { quickToWrap } from "../ui/long-lines.js";
import { diff, lines, words } from "./diff.js";

/** @import { Content } from "../ui/dom.js" */
/** @import { Run } from "./diff.js" */

/** @typedef {{ heading: Content, text: { title: string | null, body: string } }} Side */

/**
 * @param {Side} left
 * @param {Side} right
 */
export function comparison(left, right) {
  const before = left.text.title ?? "Untitled note";
  const after = right.text.title ?? "Untitled note";
  const titles = pair({ same: before === after, before, after });
  titles.classList.add("titles");
  // With an end to each last line, adding a line does not count as changing the one before.
  const bodies = diff(lines(`${left.text.body}\n`), lines(`${right.text.body}\n`)).map(pair);
  const headings = el("div.pair.headings", el("div", left.heading), el("div", right.heading));
  return [headings, titles, bodies];
}

/** @param {Run} run */
function pair({ same, before, after }) {
  if (same) {
    return el("div.pair.same", el("div", quickToWrap(before)), el("div", quickToWrap(after)));
  }
  const runs = diff(words(before), words(after));
  const removed = runs.map((run) => marked(run.before, !run.same && "del"));
  const added = runs.map((run) => marked(run.after, !run.same && "ins"));
  return el("div.pair", el(before ? "div.removed" : "div", removed), el(after ? "div.added" : "div", added));
}

/**
 * @param {string} text
 * @param {"del" | "ins" | false} tag
 */
function marked(text, tag) {
  const content = quickToWrap(text);
  return text && tag ? el(tag, content) : content;
}
