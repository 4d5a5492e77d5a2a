// Finds what two sequences have in common. It knows nothing of the page.

/** @typedef {{ same: boolean, before: string, after: string }} Run */

/** Bounds the time and the memory. Beyond it, all between the common start and the common end is one change. */
const mostCells = 1_000_000;

/** @param {string} text */
export function lines(text) {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/**
 * A word takes the space before it along, so that a changed phrase is one run.
 * @param {string} text
 */
export function words(text) {
  return text.match(/ ?[\p{L}\p{M}\p{N}]+| ?[^\p{L}\p{M}\p{N}\s]+|\s/gu) ?? [];
}

/**
 * Returns runs that are by turns the same and different. Joined, their sides give the two texts.
 * @param {string[]} before
 * @param {string[]} after
 */
export function diff(before, after) {
  const start = commonLength(before, after);
  const end = commonLength(before.slice(start).reverse(), after.slice(start).reverse());
  const head = before.slice(0, start).join("");
  const tail = before.slice(before.length - end).join("");
  const middle = align(before.slice(start, before.length - end), after.slice(start, after.length - end));
  return merge([{ same: true, before: head, after: head }, ...middle, { same: true, before: tail, after: tail }]);
}

/**
 * @param {string[]} before
 * @param {string[]} after
 */
function commonLength(before, after) {
  const firstDifference = before.findIndex((piece, index) => piece !== after[index]);
  return firstDifference === -1 ? before.length : firstDifference;
}

/**
 * Walks along a longest common subsequence.
 * @param {string[]} before
 * @param {string[]} after
 * @returns {Run[]}
 */
function align(before, after) {
  if (before.length * after.length > mostCells) {
    return [{ same: false, before: before.join(""), after: after.join("") }];
  }
  const commonFrom = commonSubsequences(before, after);
  const steps = [];
  let i = 0;
  let j = 0;
  while (i < before.length || j < after.length) {
    const same = before[i] === after[j];
    const removed = !same && i < before.length && commonFrom(i + 1, j) >= commonFrom(i, j + 1);
    const left = same || removed ? before[i] : undefined;
    const right = removed ? undefined : after[j];
    steps.push({ same, before: left ?? "", after: right ?? "" });
    i += left === undefined ? 0 : 1;
    j += right === undefined ? 0 : 1;
  }
  return steps;
}

/**
 * Returns how many pieces the two have in common from any pair of places on.
 * @param {string[]} before
 * @param {string[]} after
 */
function commonSubsequences(before, after) {
  const width = after.length + 2;
  const table = new Uint16Array((before.length + 1) * width);
  /** @type {(i: number, j: number) => number} */
  const from = (i, j) => table[i * width + j] ?? 0;
  for (let i = before.length - 1; i >= 0; i -= 1) {
    for (let j = after.length - 1; j >= 0; j -= 1) {
      const same = before[i] === after[j];
      table[i * width + j] = same ? from(i + 1, j + 1) + 1 : Math.max(from(i + 1, j), from(i, j + 1));
    }
  }
  return from;
}

/** @param {Run[]} steps */
function merge(steps) {
  /** @type {Run[]} */
  const runs = [];
  for (const step of steps.filter(({ before, after }) => before || after)) {
    const last = runs.at(-1);
    if (last?.same === step.same) {
      last.before += step.before;
      last.after += step.after;
    } else {
      runs.push(step);
    }
  }
  return runs;
}
