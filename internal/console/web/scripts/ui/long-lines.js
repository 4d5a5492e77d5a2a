// The time that a browser takes to wrap one word or line can grow with the square of its length,
// to a minute for a whole note.

import { el } from "./dom.js";

const longWordOrLine = /(^.{10000,}|(?<!\S)\S{2000,})/mu;
const piece = /.{1,1000}(?:\s|$)|.{1,1000}/gu;

/** @param {string} text */
export function isSlowToWrap(text) {
  return longWordOrLine.test(text);
}

/**
 * Cuts what is slow to wrap into boxes, which are laid out one by one and are still copied as one text.
 * @param {string} text
 */
export function quickToWrap(text) {
  return text.split(longWordOrLine).map((part, index) => {
    const isLong = index % 2 === 1;
    return isLong ? part.match(piece)?.map((characters) => el("span.line-piece", characters)) : part;
  });
}
