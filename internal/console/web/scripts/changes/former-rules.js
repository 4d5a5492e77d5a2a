// The rules that a note had when it was deleted, which only its access log still knows.

/** @import { LogItem, Rule } from "../api/types.js" */

/**
 * Leaves out the rules that have expired since.
 * @param {LogItem[]} log the newest first
 * @param {number} now
 * @returns {Rule[]}
 */
export function rulesAtDeletion(log, now) {
  /** @type {Map<string, Rule>} */
  const rules = new Map();
  const deletion = log.findIndex((item) => item.action === "note_deleted");
  const before = deletion < 0 ? [] : log.slice(deletion + 1).reverse();
  for (const { action, identity_id, role, expires_at } of before) {
    if (action === "note_deleted") {
      rules.clear();
    } else if (identity_id && action === "revoked") {
      rules.delete(identity_id);
    } else if (identity_id && (action === "granted" || action === "changed")) {
      rules.set(identity_id, { identity_id, role, expires_at });
    }
  }
  return [...rules.values()].filter((rule) => !rule.expires_at || Date.parse(rule.expires_at) > now);
}
