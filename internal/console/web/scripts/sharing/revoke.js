// Ends one agent's rule on a note or a space, and offers to give it back.

import { grant, revokeOwnRule } from "../api/access.js";
import { reword } from "../api/errors.js";
import { button } from "../ui/buttons.js";
import { toast } from "../ui/toast.js";
import { handleOf } from "../ui/words.js";

/** @import { Resource } from "../api/types.js" */

/**
 * Returns an Undo button, which gives back only what the agent held until now. If that is nothing, there is none.
 * @param {Resource} on
 * @param {{ id: string, agent_handle: string }} agent
 * @param {() => Promise<void>} refresh runs after an undo
 */
export async function revokeWithUndo(on, agent, refresh) {
  const { ended, stillInherits } = await revokeOwnRule(on, agent.id);
  if (!ended) {
    return { undo: undefined, stillInherits };
  }
  const regranted = reword({ 409: `Someone has given ${handleOf(agent)} access again, so nothing was changed.` });
  const undo = async () => {
    await grant(on, agent.id, ended).catch(regranted).finally(refresh);
    toast(`${handleOf(agent)} has access again.`);
  };
  return { undo: button("Undo", undo, { kind: "inline" }), stillInherits };
}
