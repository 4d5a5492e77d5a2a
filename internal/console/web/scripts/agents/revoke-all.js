// Takes away all of an agent's access, one note at a time.

import { revoke } from "../api/access.js";
import { listSummaries } from "../api/notes.js";
import { ask } from "../ui/dialog.js";
import { el, fill } from "../ui/dom.js";
import { toast } from "../ui/toast.js";
import { count, handleOf } from "../ui/words.js";

/** @import { Agent } from "../api/types.js" */

/** One fewer than the calls that may be in flight, which leaves one for the page. */
const workers = 3;

/**
 * @param {Agent} agent
 * @param {() => Promise<void>} refresh
 */
export function askToRevokeAll(agent, refresh) {
  const bar = el("progress", { ariaLabel: "Notes revoked" });
  const status = el("p.hint");
  const progress = el("div.progress", { hidden: true }, bar, status);
  let revoked = 0;

  /** @param {AbortSignal} cancelled */
  async function revokeAll(cancelled) {
    progress.hidden = false;
    fill(status, "Finding its notes…");
    const noteIds = await allNoteIds(agent, cancelled);
    const total = revoked + noteIds.length;
    await forEachAtOnce(noteIds, cancelled, async (noteId) => {
      await revoke(noteId, agent.id);
      revoked += 1;
      Object.assign(bar, { max: total, value: revoked });
      fill(status, `Revoked ${revoked.toLocaleString()} of ${count(total, "note")}. Cancel stops here.`);
    });
    if (cancelled.aborted) {
      return `Stopped after revoking ${count(revoked, "note")}.`;
    }
    const gained = await allNoteIds(agent, cancelled);
    if (gained.length > 0) {
      const advice = "Revoke all again, or revoke its keys if it is still writing notes.";
      throw new Error(`It has gained access to ${count(gained.length, "more note")} in the meantime. ${advice}`);
    }
    return `Revoked ${count(revoked, "note")}.`;
  }

  ask({
    title: `Revoke all access of ${handleOf(agent)}?`,
    content: [
      el("p", "It loses every note, also those that it wrote. Its keys keep working. There is no undo."),
      progress,
    ],
    verb: "Revoke all",
    danger: true,
    action: (cancelled) => revokeAll(cancelled).finally(refresh),
    afterwards: toast,
  });
}

/**
 * @param {Agent} agent
 * @param {AbortSignal} cancelled
 */
async function allNoteIds(agent, cancelled) {
  const ids = [];
  /** @type {string | undefined} */
  let cursor;
  do {
    const page = await listSummaries({ identity_id: agent.id, order: "created", limit: 200, cursor });
    ids.push(...page.items.map((note) => note.id));
    cursor = page.next_cursor ?? undefined;
  } while (cursor && !cancelled.aborted);
  return ids;
}

/**
 * Stops at the first failure, and throws it once nothing is in flight.
 * @param {string[]} ids
 * @param {AbortSignal} cancelled
 * @param {(id: string) => Promise<void>} work
 */
async function forEachAtOnce(ids, cancelled, work) {
  const remaining = ids.values();
  /** @type {unknown[]} */
  const failures = [];

  async function worker() {
    for (const id of remaining) {
      if (cancelled.aborted || failures.length > 0) {
        return;
      }
      await work(id).catch((error) => failures.push(error));
    }
  }

  await Promise.all(Array.from({ length: workers }, worker));
  if (failures.length > 0) {
    throw failures[0];
  }
}
