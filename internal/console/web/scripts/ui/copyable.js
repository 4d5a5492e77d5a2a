// A block of text with a button that copies it.

import { button } from "./buttons.js";
import { el, fill } from "./dom.js";

/**
 * @param {string} label
 * @param {string} text
 */
export function copyable(label, text) {
  const block = el("pre", text);
  const outcome = el("span.hint", { role: "status" });

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      fill(outcome, "Copied");
    } catch {
      // A page on plain HTTP has no clipboard.
      getSelection()?.selectAllChildren(block);
      fill(outcome, "Selected: press Ctrl+C or ⌘C");
    }
  }

  const copyButton = button("Copy", copy, { kind: "quiet", icon: "copy", name: `Copy: ${label}` });
  return el(
    "div.copyable",
    { role: "group", ariaLabel: label },
    el("div", el("h3", label), outcome, copyButton),
    block,
  );
}
