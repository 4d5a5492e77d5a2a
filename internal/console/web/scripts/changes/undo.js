// The dialog that undoes an agent's changes, each only if its note is still as the page showed it.

import { accessLog, ensureGranted, listRules, onNote } from "../api/access.js";
import { agents } from "../api/agents.js";
import { isRefusal, reword } from "../api/errors.js";
import { deleteForGood, restoreVersion } from "../api/notes.js";
import { joinPages } from "../api/pages.js";
import { asRole } from "../sharing/terms.js";
import { formerSpaces } from "../spaces/former.js";
import { askForBatch } from "../ui/batch.js";
import { el } from "../ui/dom.js";
import { checkbox } from "../ui/forms.js";
import { notice } from "../ui/states.js";
import { messageOf } from "../ui/toast.js";
import { count, exactTime, handleOf, titleOf } from "../ui/words.js";
import { rulesAtDeletion } from "./former-rules.js";

/** @import { Change, Rule } from "../api/types.js" */

const explainRefusal = reword({
  404: "It, its earlier version or its space has been deleted since the page showed it.",
  412: "Someone has changed it since the page showed it. Reload the page and look again.",
});

/**
 * @param {Change[]} changes
 * @param {(change: Change) => void} whenUndone
 */
export async function askToUndo(changes, whenUndone) {
  const { edited = [], deleted = [], created = [] } = Object.groupBy(changes, (change) => change.action);
  const [spaces, rules] = await Promise.all([formerSpaces(deleted), formerRules(deleted)]);
  const overwritten = changes.filter((change) => change.others_wrote).length;

  /** @param {Change} change */
  async function undo(change) {
    const note = { id: change.note_id, version: change.version };
    const before = change.version_before ?? "";
    if (change.action === "created") {
      await deleteForGood(note);
    } else if (change.action === "edited") {
      // A deletion keeps the version, so the restore's condition would not notice one.
      await listRules(onNote(note.id));
      await restoreVersion(note, before, { ifDeleted: false });
    } else {
      await restoreVersion(note, before, { ifDeleted: true, spaceId: spaces.chosenFor(change) });
      await giveBack(note.id, rules.chosenFor(change));
    }
    whenUndone(change);
  }

  askForBatch({
    title: `Undo the changes to ${count(changes.length, "note")}?`,
    content: [
      edited.length > 0 &&
        el("p", `The earlier text returns to ${count(edited.length, "edited note")}, for all who have access now.`),
      deleted.length > 0 && el("p", `This brings back ${count(deleted.length, "deleted note")}.`),
      spaces.offer,
      rules.offer,
      overwritten > 0 && notice("warning", `This also takes out what others wrote in ${count(overwritten, "note")}.`),
      created.length > 0 && deletionWarning(created),
    ],
    verb: created.length > 0 ? `Undo, and delete ${count(created.length, "note")}` : "Undo",
    did: "Undid the changes to",
    danger: created.length > 0,
    notes: changes,
    begin: async () => {
      await spaces.checkMembers();
      return (change) => undo(change).catch(explainRefusal);
    },
  });
}

/**
 * A rule that is refused does not keep the others from coming back.
 * @param {string} noteId
 * @param {Rule[]} rules
 */
async function giveBack(noteId, rules) {
  const refusals = [];
  for (const rule of rules) {
    try {
      await ensureGranted(onNote(noteId), rule.identity_id, rule);
    } catch (error) {
      if (!isRefusal(error)) {
        throw error;
      }
      refusals.push(messageOf(error));
    }
  }
  if (refusals.length > 0) {
    throw new Error(`It is back, but without ${count(refusals.length, "rule")}. ${refusals[0]}`);
  }
}

/** @param {Change[]} created */
function deletionWarning(created) {
  const titles = created.map((change) => el("li", titleOf(change)));
  const warning = notice("error", "These notes, which it created, are deleted for good with their history:");
  return el("div", warning, el("ul.facts", titles));
}

/**
 * Offers to give back the rules of deleted notes, but for those of agents that are gone.
 * @param {Change[]} deleted
 */
async function formerRules(deleted) {
  const logged = await Promise.all(
    deleted.map(async (change) => {
      const log = await joinPages((query) => accessLog(onNote(change.note_id), query));
      return rulesAtDeletion(log.items, Date.now()).map((rule) => ({ ...rule, change }));
    }),
  );
  const known = await agents.among(logged.flat().map((rule) => rule.identity_id));
  const rules = logged.flat().flatMap((rule) => {
    const agent = known.get(rule.identity_id);
    const until = rule.expires_at ? ` until ${exactTime(rule.expires_at)}` : "";
    return agent ? { ...rule, words: `${handleOf(agent)} as ${asRole(rule)}${until}` } : [];
  });
  const groups = [...Map.groupBy(rules, (rule) => rule.words)];
  const lines = groups.map(([words, same]) => el("li", `${words}: ${count(same.length, "note")}`));
  const choice = checkbox("Give back the access that agents had");
  return {
    offer: rules.length > 0 && el("div", choice.element, el("ul.facts", lines)),
    /** @param {Change} change */
    chosenFor: (change) => (choice.input.checked ? rules.filter((rule) => rule.change === change) : []),
  };
}
