// Forms and their fields.

import { whileBusy } from "./buttons.js";
import { el, fill, newId } from "./dom.js";
import { icon } from "./icons.js";
import { notice } from "./states.js";
import { messageOf, toastError } from "./toast.js";

/** @import { Content } from "./dom.js" */

const typingPauseMs = 200;

/**
 * Makes a form that shows why its action failed, and keeps what was typed. If the reader has left, a toast says why.
 * @param {object} parts
 * @param {Content} parts.fields
 * @param {HTMLButtonElement} parts.submit
 * @param {Content} [parts.otherButtons]
 * @param {() => unknown} parts.action
 */
export function form({ fields, submit, otherButtons, action }) {
  const failure = el("div.failure", { role: "alert" });
  const element = el("form.form", fields, failure, el("div.form-buttons", otherButtons, submit));
  element.onsubmit = async (event) => {
    event.preventDefault();
    fill(failure);
    try {
      await whileBusy(submit, action);
    } catch (error) {
      fill(failure, notice("error", messageOf(error)));
      if (!element.isConnected) {
        toastError(error);
      }
    }
  };
  return element;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  control.id = newId();
  const wrapper = el("div.field", el("label", { htmlFor: control.id }, label), control);
  if (hint) {
    const description = el("p.hint", { id: newId() }, hint);
    control.setAttribute("aria-describedby", description.id);
    wrapper.append(description);
  }
  return wrapper;
}

/**
 * @param {Map<string, string>} labels by value
 * @param {string} chosen
 */
export function select(labels, chosen) {
  const options = [...labels].map(([value, label]) => el("option", { value }, label));
  return el("select", options, { value: chosen });
}

/** Makes an input for a handle or a key, which the browser must not correct. */
export function exactInput() {
  return el("input", { required: true, autocomplete: "off", autocapitalize: "none", spellcheck: false });
}

/**
 * Makes a box that searches at each pause in the typing.
 * @param {string} label
 * @param {string} value
 * @param {(query: string) => void} search
 */
export function searchBox(label, value, search) {
  const input = el("input", { type: "search", ariaLabel: label, placeholder: label, value, maxLength: 200 });
  onTypingPause(input, () => search(input.value.trim()));
  return el("div.search", icon("search"), input);
}

/**
 * @param {HTMLInputElement} input
 * @param {() => unknown} action
 */
export function onTypingPause(input, action) {
  let pause = 0;
  input.oninput = () => {
    clearTimeout(pause);
    pause = setTimeout(() => input.isConnected && action(), typingPauseMs);
  };
}

/**
 * Makes a box that starts ticked.
 * @param {string} label
 */
export function checkbox(label) {
  const input = el("input", { type: "checkbox", checked: true });
  return { input, element: el("label.check", input, label) };
}

/**
 * Returns a function that gives only the values typed from now on, since someone else may change the others.
 * @template {object} Values
 * @param {() => Values} read
 */
export function typedSince(read) {
  const untouched = new Map(Object.entries(read()));
  return () => {
    const typed = Object.entries(read()).filter(([name, value]) => value !== untouched.get(name));
    return /** @type {Partial<Values>} */ (Object.fromEntries(typed));
  };
}
