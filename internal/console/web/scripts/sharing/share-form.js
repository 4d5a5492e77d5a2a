// The form that gives an agent access to a note or a space.

import { grant } from "../api/access.js";
import { agents, findAgent } from "../api/agents.js";
import { hasStatus, reword } from "../api/errors.js";
import { submitButton } from "../ui/buttons.js";
import { el, fill, newId } from "../ui/dom.js";
import { expiryField } from "../ui/expiry.js";
import { exactInput, field, form } from "../ui/forms.js";
import { toast } from "../ui/toast.js";
import { handleOf } from "../ui/words.js";
import { asRole, roleSelect } from "./terms.js";

/** @import { Resource } from "../api/types.js" */

const maxSuggestions = 8;

/** Makes the fields that choose an agent and its terms. */
export function shareFields() {
  const handle = Object.assign(exactInput(), {
    placeholder: "Add an agent by its handle",
    ariaLabel: "Agent's handle",
  });
  const role = roleSelect({ role: "reader" });
  const expiry = expiryField();

  async function read() {
    const terms = { role: role.value, expires_at: expiry.value() };
    return { terms, agent: await agentCalled(handle.value.trim()) };
  }

  const options = el("div.share-terms", field("Role", role), expiry.fields);
  return { fields: [handle, suggestionsFor(handle), options], handle, read };
}

/**
 * @param {Resource} on
 * @param {() => unknown} refresh
 */
export function shareForm(on, refresh) {
  const { fields, handle, read } = shareFields();

  async function share() {
    const { agent, terms } = await read();
    const repeated = reword({ 409: `${handleOf(agent)} already has access. Change it in the list below.` });
    await grant(on, agent.id, terms).catch(repeated).finally(refresh);
    handle.value = "";
    handle.focus();
    toast(`Shared with ${handleOf(agent)} as ${asRole(terms)}.`);
  }

  return form({ fields, submit: submitButton(on.kind === "note" ? "Share" : "Add"), action: share });
}

/**
 * Asks the API, not the directory, so that a grant never goes to an earlier holder of the handle.
 * @param {string} handle
 */
async function agentCalled(handle) {
  const unknown = new Error(`No agent has the handle “${handle}”. Check it, or create the agent under Agents.`);
  try {
    const agent = await findAgent(handle);
    if (!agent) {
      throw unknown;
    }
    return agent;
  } catch (error) {
    throw hasStatus(error, 422) ? unknown : error;
  }
}

/** @param {HTMLInputElement} input */
function suggestionsFor(input) {
  const list = el("datalist", { id: newId() });
  input.setAttribute("list", list.id);
  /** @type {string[]} */
  let handles = [];

  function suggest() {
    const typed = input.value.trim().toLowerCase();
    const matches = handles.filter((handle) => handle.includes(typed)).slice(0, maxSuggestions);
    const options = matches.map((value) => el("option", { value }));
    fill(list, options);
  }

  input.oninput = suggest;
  input.onfocus = async () => {
    // Without suggestions the form still works.
    const known = await agents.all().catch(() => new Map());
    handles = [...known.values()].map(handleOf);
    suggest();
  };
  return list;
}
