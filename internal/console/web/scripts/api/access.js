// Grants, and the logs that record them.

import { reword, unlessAbsent } from "./errors.js";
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
 * Changes some terms of a grant. It reads the grant first, because the API would also
 * bring back one that has ended since the page was loaded.
 * @param {string} noteId
 * @param {string} agentId
 * @param {Terms} change
 */
export async function changeTerms(noteId, agentId, change) {
  const ended = reword({ 404: "That access has ended in the meantime, so nothing was changed." });
  const rule = await request("GET", path`v1/notes/${noteId}/access/${agentId}`).catch(ended);
  const terms = { role: rule.role, expires_at: rule.expires_at, ...change };
  await request("PATCH", path`v1/notes/${noteId}/access`, { body: { grant: [{ identity_id: agentId, ...terms }] } });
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
