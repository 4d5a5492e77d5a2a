// The dialog that gives one agent access to many notes.

import { ensureGranted, onNote } from "../api/access.js";
import { askForBatch } from "../ui/batch.js";
import { count } from "../ui/words.js";
import { shareFields } from "./share-form.js";

/**
 * @param {{ id: string, title: string | null }[]} notes
 * @param {() => unknown} refresh
 */
export function askToShare(notes, refresh) {
  const { fields, read } = shareFields();
  /** @type {Awaited<ReturnType<typeof read>>} */
  let chosen;
  askForBatch({
    title: `Share ${count(notes.length, "note")}`,
    content: fields,
    verb: "Share",
    did: "Shared",
    notes,
    begin: async (isResumed) => {
      // By now the handle may be another agent's, and "in an hour" is another time.
      chosen = isResumed ? chosen : await read();
      return (note) => ensureGranted(onNote(note.id), chosen.agent.id, chosen.terms);
    },
    refresh,
  });
}
