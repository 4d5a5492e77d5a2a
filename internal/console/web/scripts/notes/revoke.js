// Ends one agent's access to one note, and offers to give it back.

import { grant, revokeAndReturn } from "../api/access.js";
import { reword } from "../api/errors.js";
import { button } from "../ui/buttons.js";
import { toast } from "../ui/toast.js";
import { handleOf } from "../ui/words.js";

/**
 * Returns an Undo button, which gives back only what the agent held until now. If that is nothing, there is none.
 * @param {string} noteId
 * @param {{ id: string, agent_handle: string }} agent
 * @param {() => Promise<void>} refresh runs after an undo
 */
export async function revokeWithUndo(noteId, agent, refresh) {
  const ended = await revokeAndReturn(noteId, agent.id);
  if (!ended) {
    return undefined;
  }
  const regranted = reword({ 409: `Someone has given ${handleOf(agent)} access again, so nothing was changed.` });
  const undo = async () => {
    await grant(noteId, agent.id, ended).catch(regranted).finally(refresh);
    toast(`${handleOf(agent)} has access again.`);
  };
  return button("Undo", undo, { kind: "inline" });
}
