// Text that is typed and not saved. It outlasts a reload and a new sign-in, but not the tab.

import { viewer } from "../session/viewer.js";

/** @import { NoteChange } from "../api/types.js" */

/**
 * @typedef {object} Draft
 * @property {string} version the one that the typing began from, or "" for a new note
 * @property {NoteChange} change only the fields that were typed in
 * @property {string} idempotencyKey the same for as long as the rest is, so that saving twice saves once
 */

/** @param {string} noteId */
function storageName(noteId) {
  return `notegate.draft.${viewer.organization}.${noteId}`;
}

/**
 * @param {string} noteId
 * @returns {Draft | null}
 */
export function findDraft(noteId) {
  return JSON.parse(sessionStorage.getItem(storageName(noteId)) ?? "null");
}

/**
 * @param {string} noteId
 * @param {string} version
 * @param {NoteChange} change
 * @returns {Draft}
 */
export function storeDraft(noteId, version, change) {
  // crypto.randomUUID is absent from a page on plain HTTP.
  const draft = { version, change, idempotencyKey: crypto.getRandomValues(new Uint32Array(4)).join("-") };
  forgetDraft(noteId);
  try {
    if (!isEmpty(draft)) {
      sessionStorage.setItem(storageName(noteId), JSON.stringify(draft));
    }
  } catch {
    // The storage is full. The text is still in the editor, and can be saved from there.
  }
  return draft;
}

/** @param {string} noteId */
export function forgetDraft(noteId) {
  sessionStorage.removeItem(storageName(noteId));
}

/** @param {Draft} draft */
export function isEmpty(draft) {
  return Object.keys(draft.change).length === 0;
}
