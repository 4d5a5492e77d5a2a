// What a move does to each agent's access to a note.

/** @import { Rule } from "../api/types.js" */

/** @typedef {{ agentId: string, widens: boolean, words: string }} Effect The words go before "2 notes". */

/** @typedef {{ read: number, edit: number }} Rights Until when an agent has each. */

const none = { read: 0, edit: 0 };

/**
 * @param {Rule[]} before
 * @param {Rule[]} after
 * @returns {Effect[]}
 */
export function effectsOf(before, after) {
  const had = rightsByAgent(before);
  const has = rightsByAgent(after);
  return [...new Set([...had.keys(), ...has.keys()])].flatMap((agentId) =>
    differences(had.get(agentId) ?? none, has.get(agentId) ?? none).map((effect) => ({ agentId, ...effect })),
  );
}

/** @param {Rule[]} rules */
function rightsByAgent(rules) {
  /** @type {Map<string, Rights>} */
  const rights = new Map();
  for (const { identity_id, role, expires_at } of rules) {
    const { read, edit } = rights.get(identity_id) ?? none;
    const end = expires_at ? Date.parse(expires_at) : Number.POSITIVE_INFINITY;
    rights.set(identity_id, { read: Math.max(read, end), edit: role === "reader" ? edit : Math.max(edit, end) });
  }
  return rights;
}

/**
 * @param {Rights} before
 * @param {Rights} after
 */
function differences(before, after) {
  if (!before.read) {
    return [{ widens: true, words: after.edit ? "can read and edit" : "can read" }];
  }
  if (!after.read) {
    return [{ widens: false, words: "loses" }];
  }
  const changed = /** @type {const} */ (["read", "edit"]).filter((right) => before[right] !== after[right]);
  return changed.map((right) => {
    const widens = after[right] > before[right];
    if (before[right] && after[right]) {
      return { widens, words: `has ${widens ? "more" : "less"} time to ${right}` };
    }
    return { widens, words: widens ? "can also edit" : "can no longer edit" };
  });
}
