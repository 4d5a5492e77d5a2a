// Grants, and the logs that record them.

import { unlessAbsent } from "./errors.js";
import { path, request } from "./request.js";

/** @import { LogItem, Page, Rule, Terms } from "./types.js" */

/**
 * @param {string} noteId
 * @returns {Promise<Rule[]>}
 */
export function listRules(noteId) {
  return request("GET", path`v1/notes/${noteId}/access`);
}

/**
 * @param {string} noteId
 * @param {string} agentId
 * @param {Terms} terms
 */
export function grant(noteId, agentId, { role, expires_at }) {
  return request("POST", path`v1/notes/${noteId}/access`, { body: { identity_id: agentId, role, expires_at } });
}

/**
 * @param {string} noteId
 * @param {string} agentId
 * @returns {Promise<Rule | undefined>}
 */
function findRule(noteId, agentId) {
  return unlessAbsent(request("GET", path`v1/notes/${noteId}/access/${agentId}`));
}

/**
 * Changes some terms of a grant, if it is still as the page shows it. The API takes no condition,
 * and would also bring back one that has ended.
 * @param {string} noteId
 * @param {Rule} shown
 * @param {Terms} change
 */
export async function changeTerms(noteId, shown, change) {
  const rule = await findRule(noteId, shown.identity_id);
  if (!rule) {
    throw new Error("That access has ended in the meantime, so nothing was changed.");
  }
  const wanted = { identity_id: shown.identity_id, role: shown.role, expires_at: shown.expires_at, ...change };
  if (!hasTerms(rule, shown) && !hasTerms(rule, wanted)) {
    throw new Error("Someone has changed that access in the meantime, so nothing was changed. Look at it again.");
  }
  await request("PATCH", path`v1/notes/${noteId}/access`, { body: { grant: [wanted] } });
}

/**
 * @param {Terms} rule
 * @param {Terms} terms
 */
function hasTerms(rule, terms) {
  /** @param {Terms} some */
  const normalized = ({ role, expires_at }) => [role ?? "editor", expires_at && Date.parse(expires_at)].join();
  return normalized(rule) === normalized(terms);
}

/**
 * Is like revoke, but returns the grant that it ended, which may differ from the one on the page.
 * @param {string} noteId
 * @param {string} agentId
 */
export async function revokeAndReturn(noteId, agentId) {
  // A failure to read it must not keep the access alive.
  const rule = await findRule(noteId, agentId).catch(() => undefined);
  await revoke(noteId, agentId);
  return rule;
}

/**
 * Ends a grant. One that has already ended is no error.
 * @param {string} noteId
 * @param {string} agentId
 */
export function revoke(noteId, agentId) {
  return unlessAbsent(request("DELETE", path`v1/notes/${noteId}/access/${agentId}`));
}

/**
 * @param {string} noteId
 * @param {string} [cursor]
 * @returns {Promise<Page<LogItem>>}
 */
export function accessLog(noteId, cursor) {
  return request("GET", path`v1/notes/${noteId}/access-log`, { query: { cursor, limit: 10 } });
}

/**
 * @param {string} [cursor]
 * @returns {Promise<Page<LogItem>>}
 */
export function auditLog(cursor) {
  return request("GET", "v1/audit-log", { query: { cursor } });
}
