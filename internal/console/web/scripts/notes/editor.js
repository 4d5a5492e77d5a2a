// The pages that write a note. A save never overwrites someone else's edit, and never loses what was typed.

import { listRules, onNote, onSpace, rulesOf } from "../api/access.js";
import { hasStatus, unlessAbsent } from "../api/errors.js";
import { createNote, getNote, updateNote } from "../api/notes.js";
import { findSpace } from "../api/spaces.js";
import { go, links, reloadPage } from "../links.js";
import { newReaderCheck, readerIds } from "../sharing/readers.js";
import { missingSpacePage } from "../spaces/space.js";
import { button, submitButton } from "../ui/buttons.js";
import { ask } from "../ui/dialog.js";
import { el } from "../ui/dom.js";
import { form } from "../ui/forms.js";
import { pageHeader } from "../ui/layout.js";
import { urgentNotice } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { count, isolated, timeAgo } from "../ui/words.js";
import { comparison } from "./comparison.js";
import { findDraft, forgetDraft, isEmpty, storeDraft } from "./drafts.js";
import { editorFields } from "./editor-fields.js";
import { missingNotePage } from "./note.js";

/** @import { Note, NoteChange } from "../api/types.js" */
/** @import { Draft } from "./drafts.js" */

/** @typedef {NoteChange & { id: string, version: string }} Original */

/** @type {Original} */
const blank = { id: "new", version: "" };

export function newNotePage() {
  const back = { label: "Notes", href: links.notes };
  return [
    pageHeader({ back, title: "New note", subtitle: "No agent can read it until you share it." }),
    editor({ original: blank, verb: "Create note", exit: back.href, save: saveAsNew }),
  ];
}

/** @param {string} spaceId */
export async function newNoteInSpacePage(spaceId) {
  const space = await findSpace(spaceId);
  if (!space) {
    return missingSpacePage();
  }
  const back = { label: "Back to the space", href: links.space(spaceId) };
  const members = await listRules(onSpace(spaceId));
  const checkReaders = newReaderCheck(onSpace(spaceId), members);

  /** @param {Draft} draft */
  async function save(draft) {
    await checkReaders();
    return saveAsNew(draft, spaceId);
  }

  return [
    pageHeader({ back, title: ["New note in ", isolated(space.name)], subtitle: audience(members.length) }),
    editor({ original: { ...blank, id: `new-in-${spaceId}` }, verb: "Create note", exit: back.href, save }),
  ];
}

/** @param {string} id */
export async function editNotePage(id) {
  const note = await unlessAbsent(getNote(id));
  const draft = findDraft(id);
  if (!note) {
    return draft ? draftOfDeletedNotePage(id, draft) : missingNotePage();
  }
  const back = { label: "Back to the note", href: links.note(id) };
  const isStale = draft !== null && draft.version !== note.version;
  const rules = await rulesOf(note);
  const checkReaders = newReaderCheck(onNote(id), rules);
  return [
    pageHeader({ back, title: "Edit note", subtitle: audience(readerIds(rules).length) }),
    isStale && conflict(note, draft),
    editor({
      original: note,
      verb: isStale ? "Save over their edit" : "Save",
      exit: back.href,
      save: (typed) => saveOver(note, typed, checkReaders),
    }),
  ];
}

/** @param {number} readers */
function audience(readers) {
  return readers === 0 ? "No agent has access." : `${count(readers, "agent")} can read what you save.`;
}

/**
 * @param {Note} latest
 * @param {Draft} draft
 */
function conflict(latest, draft) {
  const advice = "Nothing was saved, and your text is kept below. Take what you need from theirs, then save.";
  const theirs = { heading: el("h2", "Theirs, saved ", timeAgo(latest.updated_at)), text: latest };
  const yours = { heading: el("h2", "Yours"), text: { ...latest, ...draft.change } };
  return [
    urgentNotice(el("strong", "Someone changed this note while you typed. "), advice),
    el("section.card.conflict", { tabIndex: 0, ariaLabel: "Their text and yours" }, comparison(theirs, yours)),
  ];
}

/**
 * The page for a draft whose note is gone.
 * @param {string} id
 * @param {Draft} draft
 */
function draftOfDeletedNotePage(id, draft) {
  const original = { id, version: draft.version };
  return [
    pageHeader({ back: { label: "Notes", href: links.notes }, title: "Edit note" }),
    urgentNotice("Someone deleted this note while you typed. Your text is kept below."),
    editor({ original, verb: "Save as a new note", exit: links.notes, save: saveAsNew }),
  ];
}

/**
 * @param {Draft} draft
 * @param {string} [spaceId]
 */
function saveAsNew(draft, spaceId) {
  return createNote({ ...draft.change, space_id: spaceId }, `create-${draft.idempotencyKey}`);
}

/**
 * Returns nothing if the note is no longer the one on the screen.
 * @param {Note} note
 * @param {Draft} draft
 * @param {() => Promise<void>} checkReaders
 */
async function saveOver(note, draft, checkReaders) {
  if (isEmpty(draft)) {
    return note;
  }
  try {
    await checkReaders();
    return await updateNote(note, draft.change, `${note.version}-${draft.idempotencyKey}`);
  } catch (error) {
    if (!hasStatus(error, 412) && !hasStatus(error, 404)) {
      throw error;
    }
  }
  const latest = await unlessAbsent(getNote(note.id));
  if (latest?.version === note.version) {
    const cause = "A proxy may be changing or dropping the ETag header.";
    throw new Error(`Nothing was saved: Notegate refuses this note's version, though nobody changed it. ${cause}`);
  }
  return undefined;
}

/**
 * @param {object} plan
 * @param {Original} plan.original
 * @param {string} plan.verb
 * @param {string} plan.exit where Cancel leads
 * @param {(draft: Draft) => Promise<Note | undefined>} plan.save
 */
function editor({ original, verb, exit, save }) {
  const fields = editorFields();
  let draft = findDraft(original.id) ?? storeDraft(original.id, original.version, {});
  fields.show(original, draft.change);
  fields.title.autofocus = original.version === blank.version;
  // After a conflict the focus stays out of the form, so that a second Ctrl+Enter cannot save over it unread.
  fields.body.autofocus = draft.version === original.version;

  async function submit() {
    fields.lock(true);
    const saved = await save(draft).finally(() => fields.lock(false));
    if (!saved) {
      return showConflict(original.id);
    }
    forgetDraft(original.id);
    toast("Note saved.");
    if (element.isConnected) {
      go(links.note(saved.id));
    }
  }

  const element = form({
    fields: fields.elements,
    submit: submitButton(verb),
    otherButtons: button("Cancel", () => (isEmpty(draft) ? go(exit) : askToDiscard(original.id, exit))),
    action: submit,
  });
  element.classList.add("card", "editor");
  element.oninput = () => {
    draft = storeDraft(original.id, draft.version, fields.typedChange());
  };
  element.onkeydown = (event) => {
    if ((event.ctrlKey || event.metaKey) && event.key === "Enter") {
      event.preventDefault();
      element.requestSubmit();
    }
  };
  return element;
}

/**
 * Loads the page again, which then finds that the draft is older than the note.
 * @param {string} noteId
 */
function showConflict(noteId) {
  const isStillHere = location.hash === links.editNote(noteId);
  if (!isStillHere || !findDraft(noteId)) {
    throw new Error("Your edit was not saved, because someone changed or deleted the note while you typed.");
  }
  reloadPage();
}

/**
 * @param {string} noteId
 * @param {string} exit
 */
function askToDiscard(noteId, exit) {
  ask({
    title: "Discard what you typed?",
    content: el("p", "It has not been saved, and cannot be brought back."),
    verb: "Discard",
    danger: true,
    action: () => forgetDraft(noteId),
    afterwards: () => go(exit),
  });
}
