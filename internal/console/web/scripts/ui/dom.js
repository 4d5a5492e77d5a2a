// Builds the page. A string always becomes a text node, so nobody's text can become markup.

/** @typedef {Node | string | false | null | undefined | Content[]} Content What is false or absent is left out. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @typedef {Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">>} Properties
 */

/**
 * Makes an element: `el("a.row.quiet", { href }, "Text")`.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag | `${Tag}.${string}`} selector a tag, and any classes
 * @param {...(Content | Properties<NoInfer<Tag>>)} parts
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(/** @type {Tag} */ (tag));
  element.classList.add(...classes);
  for (const part of parts) {
    if (part?.constructor === Object) {
      Object.assign(element, part);
    } else {
      element.append(...flatten(/** @type {Content} */ (part)));
    }
  }
  return element;
}

/**
 * Replaces all that is in an element.
 * @param {Element} parent
 * @param {...Content} content
 */
export function fill(parent, ...content) {
  parent.replaceChildren(...flatten(content));
}

/**
 * @param {Content} content
 * @returns {(Node | string)[]}
 */
function flatten(content) {
  if (Array.isArray(content)) {
    return content.flatMap(flatten);
  }
  return content ? [content] : [];
}

let lastId = 0;

/** Returns an id by which one element can name another. */
export function newId() {
  lastId += 1;
  return `element-${lastId}`;
}
