// The page of the notes that agents deleted.

import { namesIn } from "../activity/names.js";
import { listDeletedNotes } from "../api/notes.js";
import { links } from "../links.js";
import { button } from "../ui/buttons.js";
import { el } from "../ui/dom.js";
import { pageHeader, tile } from "../ui/layout.js";
import { pagedList, row } from "../ui/lists.js";
import { emptyState, region } from "../ui/states.js";
import { timeAgo, titleOf } from "../ui/words.js";
import { askToEraseDeleted, restoreDeleted } from "./undo.js";

/** @import { DeletedNote } from "../api/types.js" */

export function deletedPage() {
  const advice = "When an agent deletes a note, you can restore it from here for as long as history is kept.";
  const empty = emptyState("trash", "No deleted notes", advice);
  const list = region(() => pagedList({ pages: (cursor) => listDeletedNotes({ cursor }), rows, empty }));
  return [
    pageHeader({
      title: "Deleted",
      subtitle: "Notes that agents deleted. One that you restore is shared with nobody, or goes back into its space.",
    }),
    el("div.card", list.element),
  ];
}

/** @param {DeletedNote[]} notes */
async function rows(notes) {
  const names = await namesIn(notes);
  return notes.map((note) =>
    row({
      graphic: tile("trash"),
      title: titleOf(note),
      href: links.history(note.id),
      detail: [
        "Deleted ",
        timeAgo(note.at),
        " by ",
        names.actor(note.actor),
        note.space_id && [" from ", names.space(note.space_id)],
      ],
      end: [
        button("Restore", () => restoreDeleted(note, note.version), { icon: "restore" }),
        button("Erase", () => askToEraseDeleted(note), { kind: "quiet" }),
      ],
    }),
  );
}
