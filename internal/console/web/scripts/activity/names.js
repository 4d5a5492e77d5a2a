// Turns ids into handles, labels and titles.

import { agents } from "../api/agents.js";
import { keys } from "../api/keys.js";
import { listDeletedNotes, listSummaries } from "../api/notes.js";
import { links } from "../links.js";
import { memberNames } from "../session/clerk.js";
import { viewer } from "../session/viewer.js";
import { el } from "../ui/dom.js";
import { handleOf, isolated, titleOf } from "../ui/words.js";

/** @import { Actor } from "../api/types.js" */
/** @import { Content } from "../ui/dom.js" */

/**
 * @typedef {object} Mention Anything that holds ids, such as an item of a log.
 * @property {Actor | null} actor
 * @property {string | null} [identity_id]
 * @property {string | null} [key_id]
 * @property {string} [agent_handle]
 */

/** @typedef {Awaited<ReturnType<typeof namesIn>>} Names */

/** @type {Map<string, string>} Only the audit log still knows the handle of a deleted agent. */
const loggedHandles = new Map();

/**
 * Fetches the names of the agents, keys and people that are mentioned, and nothing if there are none.
 * @param {Mention[]} mentions the newest first
 */
export async function namesIn(mentions) {
  for (const { identity_id, agent_handle } of mentions) {
    if (identity_id && agent_handle && !loggedHandles.has(identity_id)) {
      loggedHandles.set(identity_id, agent_handle);
    }
  }
  const others = mentions.flatMap(({ actor }) => (actor && actor.id !== viewer.id ? [actor] : []));
  /** @param {string} type */
  const actorIds = (type) => others.filter((actor) => actor.type === type).map((actor) => actor.id);
  const [knownAgents, knownKeys, people] = await Promise.all([
    agents.including([...actorIds("agent"), ...mentions.flatMap((mention) => mention.identity_id ?? [])]),
    keys.including([...actorIds("admin_key"), ...mentions.flatMap((mention) => mention.key_id ?? [])]),
    actorIds("human").length > 0 ? memberNames() : undefined,
  ]);

  /** @param {string} id */
  function agent(id) {
    const known = knownAgents.get(id);
    if (known) {
      return el("a.name", { href: links.agent(id) }, handleOf(known));
    }
    const handle = loggedHandles.get(id);
    return handle ? name(`@${handle}`) : "a deleted agent";
  }

  /** @param {string} id */
  function key(id) {
    return name(knownKeys.get(id)?.label ?? id);
  }

  /**
   * @param {Actor | null} who
   * @returns {Content}
   */
  function actor(who) {
    if (who?.id === viewer.id) {
      return "you";
    }
    switch (who?.type) {
      case "agent":
        return agent(who.id);
      case "admin_key":
        return ["the admin key ", key(who.id)];
      case "human":
        return name(people?.get(who.id) ?? who.id);
      case "bootstrap":
        return "the bootstrap command";
      default:
        return "someone";
    }
  }

  return { actor, agent, key };
}

/**
 * Returns a function that gives a note's title as a link, or nothing for a note that is gone.
 * @param {string[]} noteIds at most 50
 * @returns {Promise<(id: string) => Content>}
 */
export async function titlesOf(noteIds) {
  const ids = [...new Set(noteIds)];
  const live = ids.length > 0 ? (await listSummaries({ ids: ids.join(",") })).items : [];
  const deleted = live.length < ids.length ? (await listDeletedNotes({ limit: 200 })).items : [];
  return (id) => {
    const liveNote = live.find((note) => note.id === id);
    const note = liveNote ?? deleted.find((candidate) => candidate.id === id);
    const href = liveNote ? links.note(id) : links.history(id);
    return note ? el("a.name", { href }, titleOf(note)) : undefined;
  };
}

/** @param {string} text */
function name(text) {
  return el("span.name", isolated(text));
}
