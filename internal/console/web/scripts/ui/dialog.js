// Modal dialogs. The browser keeps the focus inside one, and gives it back afterwards.

import { button, submitButton } from "./buttons.js";
import { el, newId } from "./dom.js";
import { form } from "./forms.js";

/** @import { Content } from "./dom.js" */

/**
 * @param {Content} title
 * @param {...Content} content
 */
export function openDialog(title, ...content) {
  const heading = el("h2", { id: newId() }, title);
  const dialog = el("dialog", heading, content);
  dialog.setAttribute("aria-labelledby", heading.id);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function closeDialogs() {
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.close();
  }
}

/**
 * Asks before it acts. If the action fails the dialog stays, so that it can be tried again.
 * @template Result
 * @param {object} question
 * @param {Content} question.title
 * @param {Content} question.content
 * @param {string} question.verb the label of the button that acts
 * @param {boolean} [question.danger] whether the action cannot be undone
 * @param {(cancelled: AbortSignal) => Result | Promise<Result>} question.action
 * @param {(result: Result) => unknown} [question.afterwards] runs once the dialog is gone
 */
export function ask({ title, content, verb, danger, action, afterwards }) {
  const closing = new AbortController();
  const questionForm = form({
    fields: content,
    submit: submitButton(verb, { kind: danger ? "danger" : "primary" }),
    otherButtons: button("Cancel", () => dialog.close()),
    action: async () => {
      const result = await action(closing.signal);
      dialog.close();
      afterwards?.(result);
    },
  });
  const dialog = openDialog(title, questionForm);
  dialog.addEventListener("close", () => closing.abort());
  return dialog;
}
