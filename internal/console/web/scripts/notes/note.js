// The page of one note: its text, who can reach it, and who changed that.

import { logRows } from "../activity/log.js";
import { accessLog } from "../api/access.js";
import { hasStatus, reword, unlessAbsent } from "../api/errors.js";
import { deleteNote, getNote, listVersions } from "../api/notes.js";
import { go, links } from "../links.js";
import { button, linkButton } from "../ui/buttons.js";
import { ask } from "../ui/dialog.js";
import { el } from "../ui/dom.js";
import { pageHeader, panel } from "../ui/layout.js";
import { pagedList } from "../ui/lists.js";
import { missingPage } from "../ui/missing.js";
import { notice, region } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { timeAgo, titleOf } from "../ui/words.js";
import { findDraft, forgetDraft } from "./drafts.js";
import { sharingPanel } from "./sharing.js";
import { textCard } from "./text.js";

/** @import { Note } from "../api/types.js" */

const backToNotes = { label: "Notes", href: links.notes };

/** @param {string} id */
export async function notePage(id) {
  const note = await unlessAbsent(getNote(id));
  if (!note) {
    return missingNotePage();
  }
  const log = region(() => logOf(note));
  const carryOn = el("a", { href: links.editNote(id) }, "Carry on editing");
  const text = el(
    "div.stack",
    findDraft(id) && notice("warning", "You have changes to this note that are not saved. ", carryOn),
    textCard(note.body),
  );
  const sharing = sharingPanel(note, log.reload);
  const access = el("div.stack", sharing, panel("Access log", log.element));
  return [header(note, sharing), el("div.with-aside", text, access)];
}

export function missingNotePage() {
  const advice = ["If an agent deleted it, you can restore it from ", el("a", { href: links.deleted }, "Deleted"), "."];
  return missingPage("No such note", advice, backToNotes);
}

/**
 * @param {Note} note
 * @param {HTMLElement} sharing which in a narrow window is below the text, however long that is
 */
function header(note, sharing) {
  const toSharing = button("Sharing", () => sharing.querySelector("input")?.focus(), { icon: "agent" });
  toSharing.classList.add("when-stacked");
  return pageHeader({
    back: backToNotes,
    title: titleOf(note, Number.POSITIVE_INFINITY),
    subtitle: ["Updated ", timeAgo(note.updated_at)],
    actions: [
      linkButton("Edit", links.editNote(note.id), { icon: "edit" }),
      toSharing,
      linkButton("History", links.history(note.id), { icon: "clock" }),
      button("", () => askToDelete(note), { icon: "trash", name: "Delete note" }),
    ],
  });
}

/** @param {Note} note */
function logOf(note) {
  return pagedList({
    pages: (cursor) => accessLog(note.id, cursor),
    rows: (items) => logRows(items, { onNotePage: true }),
    empty: el("p.nothing", "Each change of access will be listed here, with who made it."),
  });
}

/** @param {Note} note */
function askToDelete(note) {
  const stale = reword({
    412: "Someone has changed this note since you opened it. Reload the page and read it first.",
  });
  ask({
    title: ["Delete “", titleOf(note), "”?"],
    content: el("p", "Its text and its history are erased, and every agent loses access. This cannot be undone."),
    verb: "Delete note",
    danger: true,
    action: () => deleteForGood(note).catch(stale),
    afterwards: () => {
      forgetDraft(note.id);
      toast("Note deleted.");
      go(links.notes);
    },
  });
}

/**
 * A 404 means that an earlier try went through, unless an agent got there first, which erases nothing.
 * @param {Note} note
 */
async function deleteForGood(note) {
  try {
    await deleteNote(note);
  } catch (error) {
    if (!hasStatus(error, 404)) {
      throw error;
    }
    if (await unlessAbsent(listVersions(note.id))) {
      throw new Error("An agent has deleted this note already, and its text is kept. You can erase it under Deleted.");
    }
  }
}
