// Takes away all of an agent's access: its memberships, and then one note at a time.

import { onNote, onSpace, revoke } from "../api/access.js";
import { listSummaries } from "../api/notes.js";
import { joinPages } from "../api/pages.js";
import { allSpaces } from "../api/spaces.js";
import { forEachAtOnce, progressBar } from "../ui/batch.js";
import { ask } from "../ui/dialog.js";
import { el } from "../ui/dom.js";
import { toast } from "../ui/toast.js";
import { count, handleOf } from "../ui/words.js";

/** @import { Agent } from "../api/types.js" */

/**
 * @param {Agent} agent
 * @param {() => unknown} refresh
 */
export function askToRevokeAll(agent, refresh) {
  const progress = progressBar("Revoked");
  const revoked = { spaces: 0, notes: 0 };

  /** @param {AbortSignal} cancelled */
  async function revokeAll(cancelled) {
    // A note's rule cannot be revoked while the agent inherits another.
    await forEachAtOnce(await allSpaces(agent.id), cancelled, async (space) => {
      await revoke(onSpace(space.id), agent.id);
      revoked.spaces += 1;
    });
    const notes = await notesOf(agent, cancelled);
    const total = revoked.notes + notes.length;
    await forEachAtOnce(notes, cancelled, async (note) => {
      await revoke(onNote(note.id), agent.id);
      revoked.notes += 1;
      progress.show(revoked.notes, total);
    });
    const tally = tallyOf(revoked.spaces, revoked.notes, "");
    if (cancelled.aborted) {
      return `Stopped after revoking ${tally}.`;
    }
    const [moreSpaces, moreNotes] = await Promise.all([allSpaces(agent.id), notesOf(agent, cancelled)]);
    if (moreSpaces.length + moreNotes.length > 0) {
      const gained = tallyOf(moreSpaces.length, moreNotes.length, "more ");
      throw new Error(`It has gained access to ${gained} in the meantime. Pause it, and revoke all again.`);
    }
    return `Revoked ${tally}.`;
  }

  const effects = "It leaves every space and loses every note, also those that it wrote. Its keys keep working.";
  ask({
    title: `Revoke all access of ${handleOf(agent)}?`,
    content: [el("p", effects, " There is no undo."), progress.element],
    verb: "Revoke all",
    danger: true,
    action: (cancelled) => revokeAll(cancelled).finally(refresh),
    afterwards: toast,
  });
}

/**
 * @param {number} spaces
 * @param {number} notes
 * @param {string} adjective
 */
function tallyOf(spaces, notes, adjective) {
  const ofNotes = count(notes, `${adjective}note`);
  return spaces > 0 ? `${count(spaces, `${adjective}space`)} and ${ofNotes}` : ofNotes;
}

/**
 * @param {Agent} agent
 * @param {AbortSignal} cancelled
 */
async function notesOf(agent, cancelled) {
  const filter = { identity_id: agent.id, order: "created" };
  const all = await joinPages((query) => listSummaries({ ...query, ...filter }), { isEnough: () => cancelled.aborted });
  return all.items;
}
