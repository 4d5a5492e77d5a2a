// Who will read what is about to be written.

import { listRules } from "../api/access.js";
import { agents } from "../api/agents.js";
import { count, handleOf } from "../ui/words.js";

/** @import { Resource, Rule } from "../api/types.js" */

const maxNamed = 5;

/**
 * Returns each agent once, though it may have both its own rule and an inherited one.
 * @param {Rule[]} rules
 */
export function readerIds(rules) {
  return [...new Set(rules.map((rule) => rule.identity_id))];
}

/**
 * Names the agents that hold the rules, or returns "".
 * @param {Rule[]} rules
 */
export async function nameReaders(rules) {
  const ids = readerIds(rules);
  const named = ids.slice(0, maxNamed);
  const known = await agents.among(named);
  const handles = named.flatMap((id) => known.get(id) ?? []).map(handleOf);
  const others = ids.length - handles.length;
  return new Intl.ListFormat("en").format(others > 0 ? [...handles, count(others, "other agent")] : handles);
}

/**
 * Returns a check to run just before a write. It throws once for agents that have gained access
 * since the page told of its readers, and with a 404 if the note or space is deleted.
 * @param {Resource} on
 * @param {Rule[]} shown
 */
export function newReaderCheck(on, shown) {
  const told = new Set(readerIds(shown));
  return async () => {
    const added = (await listRules(on)).filter((rule) => !told.has(rule.identity_id));
    if (added.length === 0) {
      return;
    }
    const readers = await nameReaders(added);
    for (const rule of added) {
      told.add(rule.identity_id);
    }
    const what = on.kind === "note" ? "this note" : "the space";
    throw new Error(`Nothing was written: ${what} has just been shared with ${readers}. Try again if that is fine.`);
  };
}
