// Agents, which the API calls identities.

import { Directory } from "./directory.js";
import { unlessAbsent } from "./errors.js";
import { path, request } from "./request.js";

/** @import { Agent, Change, Page, Profile } from "./types.js" */

/** @type {Directory<Agent>} */
export const agents = new Directory("v1/identities");

/**
 * @param {string} handle
 * @returns {Promise<Agent | undefined>}
 */
export function findAgent(handle) {
  return unlessAbsent(request("GET", path`v1/identities/${handle}`));
}

/** @param {string} id */
export async function findAgentById(id) {
  return (await agents.among([id])).get(id);
}

/**
 * @param {Agent} agent
 * @param {{ since: string, cursor?: string, limit: number }} query
 * @returns {Promise<Page<Change>>}
 */
export async function listChanges(agent, query) {
  return request("GET", `${await currentPath(agent)}/changes`, { query });
}

/**
 * @param {Profile} profile
 * @returns {Promise<Agent>}
 */
export function createAgent(profile) {
  return request("POST", "v1/identities", { body: profile });
}

/**
 * @param {Agent} agent
 * @param {Partial<Profile & { paused: boolean }>} change
 * @returns {Promise<Agent>}
 */
export async function updateAgent(agent, change) {
  return request("PATCH", await currentPath(agent), { body: change });
}

/** @param {Agent} agent */
export async function deleteAgent(agent) {
  // The handle may have a new holder by the time of a repeat, so each try must look it up.
  await unlessAbsent(request("DELETE", await currentPath(agent), { repeatable: false }));
}

/**
 * These routes take a handle, which may have passed to another agent since the page was loaded.
 * @param {Agent} agent
 */
async function currentPath(agent) {
  const holder = await findAgent(agent.agent_handle);
  // One that is gone is no error, since a deletion that was cut off is finished by repeating it.
  const isStale = holder ? holder.id !== agent.id : await findAgentById(agent.id);
  if (isStale) {
    throw new Error("Someone has renamed or deleted this agent. Reload the page to see it as it is now.");
  }
  return path`v1/identities/${agent.agent_handle}`;
}
