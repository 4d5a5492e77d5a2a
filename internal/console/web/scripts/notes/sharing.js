// The panel that lists the agents with access to a note, and changes or ends each one's.

import { changeTerms, listRules } from "../api/access.js";
import { agents } from "../api/agents.js";
import { links } from "../links.js";
import { button } from "../ui/buttons.js";
import { ask } from "../ui/dialog.js";
import { el } from "../ui/dom.js";
import { expiryField } from "../ui/expiry.js";
import { searchBox } from "../ui/forms.js";
import { avatar, panel } from "../ui/layout.js";
import { pagedList, pagesOf, row } from "../ui/lists.js";
import { region } from "../ui/states.js";
import { toast, toastError } from "../ui/toast.js";
import { handleOf } from "../ui/words.js";
import { revokeWithUndo } from "./revoke.js";
import { shareForm } from "./share-form.js";
import { asRole, expiryOf, roleSelect } from "./terms.js";

/** @import { Agent, Note, Rule } from "../api/types.js" */

/**
 * @typedef {object} Share
 * @property {string} noteId
 * @property {Pick<Agent, "id" | "agent_handle">} agent
 * @property {Rule} rule
 * @property {() => Promise<void>} refresh loads the list and the log again
 */

const rowsAtOnce = 10;

/**
 * @param {Note} note
 * @param {() => unknown} refreshLog
 */
export function sharingPanel(note, refreshLog) {
  /** @type {Rule[] | undefined} */
  let rules = note.access;
  let wanted = "";
  const filter = searchBox("Find among them", "", (query) => {
    wanted = query.toLowerCase();
    void list.reload();
  });

  const list = region(async () => {
    rules ??= await listRules(note.id);
    filter.hidden = rules.length <= rowsAtOnce && !wanted;
    const shares = await sharesOf(note.id, rules, refresh);
    return pagedList({
      pages: pagesOf(
        shares.filter(({ agent }) => handleOf(agent).includes(wanted)),
        rowsAtOnce,
      ),
      rows: (page) => page.map(shareRow),
      empty: el("p.nothing", wanted ? "No agent with such a handle has access." : "No agent can read this note."),
    });
  });

  function refresh() {
    rules = undefined;
    refreshLog();
    return list.reload();
  }

  const element = panel("Sharing", [shareForm(note.id, refresh), filter, list.element]);
  element.classList.add("sharing");
  return element;
}

/**
 * Returns the newest first, so that an agent appears right under the form that added it.
 * @param {string} noteId
 * @param {Rule[]} rules
 * @param {Share["refresh"]} refresh
 * @returns {Promise<Share[]>}
 */
async function sharesOf(noteId, rules, refresh) {
  const known = await agents.including(rules.map((rule) => rule.identity_id));
  return rules.toReversed().map((rule) => {
    // A grant is listed even if its agent's name is unknown.
    const agent = known.get(rule.identity_id) ?? { id: rule.identity_id, agent_handle: rule.identity_id };
    return { noteId, agent, rule, refresh };
  });
}

/** @param {Share} share */
function shareRow(share) {
  const { agent, rule } = share;
  const handle = handleOf(agent);
  const role = roleSelect(rule);
  role.ariaLabel = `Role of ${handle}`;
  role.onchange = () => changeRole(share, role.value);
  const expiry = expiryOf(rule);
  return row({
    graphic: avatar(agent),
    title: el("a", { href: links.agent(agent.id) }, handle),
    detail: button(expiry, () => askForExpiry(share), { kind: "inline", name: `${expiry}: change for ${handle}` }),
    end: [role, button("", () => remove(share), { kind: "quiet", icon: "close", name: `Remove ${handle}` })],
  });
}

/**
 * @param {Share} share
 * @param {string} role
 */
async function changeRole({ noteId, agent, rule, refresh }, role) {
  try {
    await changeTerms(noteId, rule, { role });
    toast(`${handleOf(agent)} is now ${asRole({ role })}.`);
  } catch (error) {
    toastError(error);
  }
  await refresh();
}

/** @param {Share} share */
function askForExpiry({ noteId, agent, rule, refresh }) {
  const expiry = expiryField(rule.expires_at);
  ask({
    title: `When should ${handleOf(agent)} lose access?`,
    content: expiry.fields,
    verb: "Save",
    action: () => changeTerms(noteId, rule, { expires_at: expiry.value() }).finally(refresh),
  });
}

/** @param {Share} share */
async function remove({ noteId, agent, refresh }) {
  const undo = await revokeWithUndo(noteId, agent, refresh).finally(refresh);
  toast(`${handleOf(agent)} no longer has access. `, undo);
}
