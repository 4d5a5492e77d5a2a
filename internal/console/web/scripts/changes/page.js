// The page of what one agent wrote or deleted since a chosen time.

import { missingAgentPage } from "../agents/agent.js";
import { pauseButton, pausedNotice } from "../agents/pause.js";
import { findAgentById, listChanges } from "../api/agents.js";
import { liveAmong } from "../api/notes.js";
import { joinPages } from "../api/pages.js";
import { links, queryValue, setQueryValue } from "../links.js";
import { button, submitButton } from "../ui/buttons.js";
import { el } from "../ui/dom.js";
import { localTime, timeField } from "../ui/expiry.js";
import { form } from "../ui/forms.js";
import { pageHeader } from "../ui/layout.js";
import { pagedList } from "../ui/lists.js";
import { Selection } from "../ui/selection.js";
import { emptyState, region } from "../ui/states.js";
import { exactSecond, handleOf, hourMs } from "../ui/words.js";
import { changeRow } from "./row.js";
import { askToUndo } from "./undo.js";

/** @import { Agent, Change } from "../api/types.js" */

/** Only what is on the page is undone, so it shows many at once. */
const rowsAtOnce = 1000;

/** @param {string} id */
export async function changesPage(id) {
  const agent = await findAgentById(id);
  if (!agent) {
    return missingAgentPage();
  }
  if (Number.isNaN(Date.parse(queryValue("since")))) {
    setQueryValue("since", new Date(localTime(new Date(Date.now() - hourMs))).toISOString());
  }
  const list = region(() => changeList(agent, new Date(queryValue("since")).toISOString()));
  const since = timeField("Since", new Date(queryValue("since")));
  since.input.required = true;
  const chooser = form({
    fields: since.element,
    submit: submitButton("Show", { kind: "plain" }),
    action: () => {
      setQueryValue("since", new Date(since.input.value).toISOString());
      return list.reload();
    },
  });
  chooser.classList.add("since");
  return [
    pageHeader({
      back: { label: "Back to the agent", href: links.agent(id) },
      title: `Changes by ${handleOf(agent)}`,
      subtitle: "An undo takes a note back to what it was before the agent's first write since that time.",
      actions: pauseButton(agent),
    }),
    pausedNotice(agent),
    chooser,
    el("div.card", list.element),
  ];
}

/**
 * @param {Agent} agent
 * @param {string} since
 */
async function changeList(agent, since) {
  /** @type {Map<Change, ReturnType<typeof changeRow>>} */
  const shown = new Map();
  const undo = () => askToUndo(selection.ticked(), (change) => shown.get(change)?.showUndone());
  /** @type {Selection<Change>} */
  const selection = new Selection(button("Undo selected", undo, { kind: "primary", icon: "restore" }));

  /** @param {Change[]} changes */
  async function rows(changes) {
    const live = await liveAmong(changes.map((change) => change.note_id));
    // Those that need a decision come first.
    const ordered = changes.toSorted((a, b) => Number(b.others_wrote) - Number(a.others_wrote));
    return ordered.map((change) => {
      const made = changeRow(change, live.has(change.note_id), selection);
      shown.set(change, made);
      return made.element;
    });
  }

  /** @param {unknown[]} changes */
  const isEnough = (changes) => changes.length >= rowsAtOnce;
  const empty = emptyState("clock", "No changes", `It has not written or deleted a note since ${exactSecond(since)}.`);
  const list = await pagedList({
    pages: (cursor) => joinPages((query) => listChanges(agent, { ...query, since }), { cursor, isEnough }),
    rows,
    empty,
  });
  return list === empty ? empty : [el("p.caption", `Since ${exactSecond(since)}`), selection.bar, list];
}
