// The fields for a time, such as when a grant or a key ends.

import { el } from "./dom.js";
import { field, select } from "./forms.js";
import { dayMs, hourMs, minuteMs } from "./words.js";

const choices = new Map([
  ["never", "Never"],
  ["hour", "In an hour"],
  ["day", "In a day"],
  ["week", "In a week"],
  ["month", "In 30 days"],
  ["exact", "At a set time…"],
]);

/** @type {Record<string, number>} */
const durations = { hour: hourMs, day: dayMs, week: 7 * dayMs, month: 30 * dayMs };

/** @param {string} [current] the expiry to start from */
export function expiryField(current) {
  const choice = select(choices, current ? "exact" : "never");
  const start = new Date(current ?? Date.now() + dayMs);
  const { input: exact, element: exactField } = timeField("Date and time", start);
  exactField.classList.add("whole-line");

  function showChoice() {
    exact.required = choice.value === "exact";
    exactField.hidden = !exact.required;
  }

  /** @returns {string | undefined} */
  function value() {
    const duration = durations[choice.value];
    if (duration) {
      return new Date(Date.now() + duration).toISOString();
    }
    if (choice.value === "never") {
      return undefined;
    }
    // The field shows no seconds, so an expiry that was left alone is passed on as it was.
    const time = current && exact.value === exact.defaultValue ? current : new Date(exact.value).toISOString();
    if (Date.parse(time) <= Date.now()) {
      throw new Error("That time has passed. Pick one in the future.");
    }
    return time;
  }

  choice.onchange = showChoice;
  showChoice();
  return { fields: [field("Expires", choice), exactField], value };
}

/**
 * @param {string} label
 * @param {Date} initial
 */
export function timeField(label, initial) {
  const input = el("input", { type: "datetime-local", defaultValue: localTime(initial), max: "9999-12-30T00:00" });
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return { input, element: field(label, input, `In your time zone, ${zone.replaceAll("_", " ")}.`) };
}

/**
 * Writes a time as a datetime-local input wants it.
 * @param {Date} time
 */
export function localTime(time) {
  const shifted = new Date(time.getTime() - time.getTimezoneOffset() * minuteMs);
  return shifted.toISOString().slice(0, "2000-01-01T00:00".length);
}
