// Says in words what an item of a log records.

import { asRole } from "../sharing/terms.js";
import { exactTime, isolated } from "../ui/words.js";

/** @import { LogItem } from "../api/types.js" */
/** @import { Content } from "../ui/dom.js" */
/** @import { IconName } from "../ui/icons.js" */
/** @import { Names } from "./names.js" */

/**
 * Returns what follows the actor's name in the sentence, and a graphic for it.
 * @param {LogItem} item
 * @param {Names} names
 * @param {Content} title what to call the item's note, if it is still known
 * @returns {[IconName, ...Content[]]}
 */
export function deedOf(item, names, title) {
  const note = title ?? (item.action === "note_deleted" ? "a note" : "a note (since deleted)");
  const space = item.space_id && names.space(item.space_id);
  const resource = item.note_id ? note : space;
  const agent = item.identity_id && names.agent(item.identity_id);
  const key = item.key_id && names.key(item.key_id);
  const isOwn = item.actor.id === item.identity_id;
  const role = asRole(item);
  const until = item.expires_at && ` until ${exactTime(item.expires_at)}`;

  switch (item.action) {
    case "granted":
      if (!item.note_id) {
        return ["plus", "added ", agent, " to ", space, ` as ${role}`, until];
      }
      // An agent is granted a note by itself only by creating it.
      return isOwn ? ["note", "created ", note] : ["plus", "shared ", note, " with ", agent, ` as ${role}`, until];
    case "changed":
      return ["edit", "made ", agent, ` ${role} of `, resource, until ?? " with no expiry"];
    case "revoked":
      return isOwn ? ["lock", "gave up its access to ", resource] : ["lock", "removed ", agent, " from ", resource];
    case "note_deleted":
      return ["trash", "deleted ", note];
    case "note_restored":
      return ["restore", "restored ", note, space && [" into ", space]];
    case "note_moved":
      return [
        "space",
        "moved ",
        note,
        item.from_space_id && [" out of ", names.space(item.from_space_id)],
        space && [" into ", space],
      ];
    case "space_created":
      return ["space", "created ", space];
    case "space_renamed":
      return ["space", "gave ", space, " the name “", isolated(item.space_name ?? ""), "”"];
    case "space_deleted":
      return ["trash", "deleted ", space];
    case "identity_paused":
      return ["pause", "paused ", agent];
    case "identity_resumed":
      return ["play", "resumed ", agent];
    case "history_erased":
      return ["trash", "erased the history of ", note];
    case "identity_created":
      return ["agent", "created the agent ", agent, formerHandle(item, agent)];
    case "identity_renamed":
      return ["agent", "renamed an agent to ", renamedTo(item, agent)];
    case "identity_deleted":
      return ["trash", "deleted the agent ", agent];
    case "key_minted":
      return agent ? ["key", "minted the key ", key, " for ", agent] : ["key", "minted the admin key ", key];
    case "key_revoked":
      return agent ? ["lock", "revoked the key ", key, " of ", agent] : ["lock", "revoked the admin key ", key];
    default:
      return ["activity", `did something that this console does not know: ${item.action}`];
  }
}

/**
 * @param {LogItem} item
 * @param {Content} agent as it is called now
 */
function stillHasHandle(item, agent) {
  return agent instanceof Node && agent.textContent === `@${item.agent_handle}`;
}

/**
 * @param {LogItem} item
 * @param {Content} agent
 */
function formerHandle(item, agent) {
  return !stillHasHandle(item, agent) && `, then called @${item.agent_handle}`;
}

/**
 * @param {LogItem} item
 * @param {Content} agent
 */
function renamedTo(item, agent) {
  return stillHasHandle(item, agent) ? agent : [`@${item.agent_handle}, now `, agent];
}
