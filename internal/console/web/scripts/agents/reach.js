// The panel of every note that an agent can reach.

import { listSummaries } from "../api/notes.js";
import { links } from "../links.js";
import { revokeWithUndo } from "../notes/revoke.js";
import { expiryOf, isReader } from "../notes/terms.js";
import { button, linkButton } from "../ui/buttons.js";
import { badge, panel, tile } from "../ui/layout.js";
import { pagedList, removeRow, row } from "../ui/lists.js";
import { emptyState, region } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { handleOf, titleOf } from "../ui/words.js";
import { askToRevokeAll } from "./revoke-all.js";

/** @import { Agent, Summary } from "../api/types.js" */

/** @param {Agent} agent */
export function reachPanel(agent) {
  const advice = `Open a note and add ${handleOf(agent)} under Sharing. It also gets the notes that it writes.`;
  const empty = emptyState("lock", "It cannot reach any note", advice, linkButton("Go to the notes", links.notes));
  const revokeAll = button("Revoke all", () => askToRevokeAll(agent, list.reload));
  revokeAll.hidden = true;

  const list = region(async () => {
    const content = await pagedList({
      // In this order no note is skipped, whatever is written between pages.
      pages: (cursor) => listSummaries({ identity_id: agent.id, order: "created", cursor }),
      rows: (notes) => notes.map((note) => reachRow(agent, note, () => list.reload())),
      empty,
    });
    revokeAll.hidden = content === empty;
    return content;
  });
  return panel("Notes it can reach", list.element, revokeAll);
}

/**
 * @param {Agent} agent
 * @param {Summary} note
 * @param {() => Promise<void>} refresh
 */
function reachRow(agent, note, refresh) {
  const terms = note.rule ?? { role: "reader" };

  async function remove() {
    const undo = await revokeWithUndo(note.id, agent, refresh);
    await removeRow(element, refresh);
    toast("Access to “", titleOf(note), "” revoked. ", undo);
  }

  const element = row({
    graphic: tile("note"),
    title: titleOf(note),
    href: links.note(note.id),
    detail: expiryOf(terms),
    end: [
      isReader(terms) ? badge("Reader") : badge("Editor", "accent"),
      button("Revoke", remove, { kind: "quiet", name: `Revoke access to ${titleOf(note).textContent}` }),
    ],
  });
  return element;
}
