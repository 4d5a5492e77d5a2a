// Bringing text back, and erasing it for good.

import { listRules } from "../api/access.js";
import { agents } from "../api/agents.js";
import { reword, unlessAbsent } from "../api/errors.js";
import { eraseHistory, restoreVersion } from "../api/notes.js";
import { go, links } from "../links.js";
import { ask } from "../ui/dialog.js";
import { el } from "../ui/dom.js";
import { notice } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { count, exactSecond, handleOf, titleOf } from "../ui/words.js";

/** @import { Version } from "../api/types.js" */

/** @typedef {{ id: string, version: string, title: string | null }} SeenNote A note as the page last saw it. */

const mostNamed = 5;

const stale = reword({ 412: "Someone has changed this note since you opened it. Reload the page and look again." });

/**
 * @param {SeenNote} note
 * @param {Version} earlier
 */
export async function askToRestore(note, earlier) {
  const readers = await readersOf(note.id);
  const warning = readers
    ? notice("warning", `${readers} will be able to read that text, including anything that was removed later.`)
    : el("p", "No agent has access now. Any that you share the note with will read that text.");
  ask({
    title: "Restore this version?",
    content: [el("p", `The title and text of ${exactSecond(earlier.at)} become the note's latest version.`), warning],
    verb: "Restore",
    action: () => restoreVersion(note, earlier.version).catch(stale),
    afterwards: () => {
      toast("Version restored.");
      go(links.note(note.id));
    },
  });
}

/**
 * Names the agents that have access at this moment, or returns "".
 * @param {string} noteId
 */
async function readersOf(noteId) {
  const ids = (await listRules(noteId)).map((rule) => rule.identity_id);
  const known = await agents.including(ids);
  const handles = ids
    .slice(0, mostNamed)
    .flatMap((id) => known.get(id) ?? [])
    .map(handleOf);
  const others = ids.length - handles.length;
  return new Intl.ListFormat("en").format(others > 0 ? [...handles, count(others, "other agent")] : handles);
}

/**
 * It needs no question: the note comes back with no grants.
 * @param {SeenNote} note
 * @param {string} version
 */
export async function restoreDeleted(note, version) {
  await restoreVersion(note, version).catch(stale);
  toast("Note restored. No agent has access to it yet.");
  go(links.note(note.id));
}

/** @param {SeenNote} note */
export function askToEraseVersions(note) {
  ask({
    title: "Erase this note's history?",
    content: el("p", "Every earlier version is erased, and the latest stays. This cannot be undone."),
    verb: "Erase history",
    danger: true,
    action: () => eraseHistory(note.id),
    afterwards: () => {
      toast("History erased.");
      go(links.history(note.id));
    },
  });
}

/** @param {SeenNote} note */
export function askToEraseDeleted(note) {
  ask({
    title: ["Erase “", titleOf(note), "”?"],
    content: el("p", "Its text and every earlier version are erased. This cannot be undone."),
    verb: "Erase note",
    danger: true,
    action: async () => {
      // The same route would erase the history of a live note.
      if (await unlessAbsent(listRules(note.id))) {
        throw new Error("Someone has restored this note, so nothing was erased.");
      }
      await unlessAbsent(eraseHistory(note.id));
    },
    afterwards: () => {
      toast("Note erased.");
      go(links.deleted);
    },
  });
}
