// The title and text fields of the editor, which know what was typed in them.

import { el } from "../ui/dom.js";
import { field } from "../ui/forms.js";

/** @import { NoteChange } from "../api/types.js" */

export function editorFields() {
  const title = el("input.title-input", { dir: "auto", placeholder: "Untitled note", autocomplete: "off" });
  const body = el("textarea.body-input", { dir: "auto", required: true });
  // A field alters the line ends of what it is given, so a change is measured against what it made of the saved text.
  let saved = { title: "", body: "", lineEnd: "\n" };

  /**
   * @param {NoteChange} note as it is saved
   * @param {NoteChange} change what was typed over it
   */
  function show(note, change) {
    write(note);
    const hasOnlyWindowsLineEnds = /\r\n/.test(note.body ?? "") && !/(?<!\r)\n/.test(note.body ?? "");
    saved = { title: title.value, body: body.value, lineEnd: hasOnlyWindowsLineEnds ? "\r\n" : "\n" };
    write({ ...note, ...change });
  }

  /** @param {NoteChange} content */
  function write(content) {
    title.value = content.title ?? "";
    body.value = content.body ?? "";
  }

  function typedChange() {
    /** @type {NoteChange} */
    const change = {};
    if (title.value !== saved.title) {
      change.title = title.value || null;
    }
    if (body.value !== saved.body) {
      change.body = body.value.replaceAll("\n", saved.lineEnd);
    }
    return change;
  }

  /**
   * What was typed during a save would be lost when the editor closes.
   * @param {boolean} isSaving
   */
  function lock(isSaving) {
    title.readOnly = isSaving;
    body.readOnly = isSaving;
  }

  return { title, body, elements: [field("Title", title), field("Text", body)], show, typedChange, lock };
}
