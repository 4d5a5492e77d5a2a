// What a move does to each agent's access to a note.

/** @import { Rule } from "../api/types.js" */

/** @typedef {{ agentId: string, widens: boolean, words: string }} Effect The words go before "2 notes". */

/**
 * @param {Rule[]} before
 * @param {Rule[]} after
 * @returns {Effect[]}
 */
export function effectsOf(before, after) {
  const [had, has] = [before, after].map((rules) => Map.groupBy(rules, (rule) => rule.identity_id));
  const agentIds = new Set([...before, ...after].map((rule) => rule.identity_id));
  return [...agentIds].flatMap((agentId) =>
    differences(rights(had?.get(agentId)), rights(has?.get(agentId))).map((effect) => ({ agentId, ...effect })),
  );
}

/**
 * Returns until when one agent's rules let it read and edit, with 0 for not at all.
 * @param {Rule[]} [rules]
 */
function rights(rules = []) {
  /** @param {Rule[]} some */
  const end = (some) => Math.max(0, ...some.map((rule) => (rule.expires_at ? Date.parse(rule.expires_at) : Infinity)));
  return { read: end(rules), edit: end(rules.filter((rule) => rule.role !== "reader")) };
}

/**
 * @param {ReturnType<typeof rights>} before
 * @param {ReturnType<typeof rights>} after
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
