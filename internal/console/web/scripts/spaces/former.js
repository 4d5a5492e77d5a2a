// The offer to put deleted notes back in the spaces that they were in.

import { listRules, onSpace } from "../api/access.js";
import { findSpaces } from "../api/spaces.js";
import { nameReaders, newReaderCheck } from "../sharing/readers.js";
import { el } from "../ui/dom.js";
import { checkbox } from "../ui/forms.js";
import { isolated } from "../ui/words.js";

/** @typedef {{ space_id?: string | null }} Deleted */

/**
 * There is no offer if none of those spaces still exists.
 * @param {Deleted[]} notes
 */
export async function formerSpaces(notes) {
  const spaces = await findSpaces(notes.map((note) => note.space_id));
  const audiences = await Promise.all(
    [...spaces.values()].map(async ({ id, name }) => {
      const members = await listRules(onSpace(id));
      const readers = (await nameReaders(members)) || "no agent yet";
      const line = el("li", el("strong", isolated(name)), `, which is read by ${readers}`);
      return { line, check: newReaderCheck(onSpace(id), members) };
    }),
  );
  const lines = audiences.map(({ line }) => line);
  const choice = checkbox(notes.length === 1 ? "Put it back in its space" : "Put them back in their spaces");
  return {
    offer: spaces.size > 0 && el("div", choice.element, el("ul.facts", lines)),
    /** @param {Deleted} note */
    chosenFor: (note) => (choice.input.checked ? spaces.get(note.space_id ?? "")?.id : undefined),
    /** Throws once for the members that the offer did not name. */
    async checkMembers() {
      for (const { check } of choice.input.checked ? audiences : []) {
        await check();
      }
    },
  };
}
