// Mints a key, and shows it once, with what an MCP client needs to use it.

import { mintKey } from "../api/keys.js";
import { button } from "../ui/buttons.js";
import { copyable } from "../ui/copyable.js";
import { ask, openDialog } from "../ui/dialog.js";
import { el } from "../ui/dom.js";
import { expiryField } from "../ui/expiry.js";
import { field } from "../ui/forms.js";
import { notice } from "../ui/states.js";
import { handleOf } from "../ui/words.js";

/** @import { Agent } from "../api/types.js" */

/**
 * @param {Agent | undefined} agent none for an admin key
 * @param {() => Promise<void>} refresh
 */
export function askToMint(agent, refresh) {
  const label = el("input", { required: true, dir: "auto", autocomplete: "off", placeholder: "Production" });
  const expiry = expiryField();
  const wanted = () => ({ label: label.value, scoped_identity_id: agent?.id, expires_at: expiry.value() });
  ask({
    title: agent ? `Mint a key for ${handleOf(agent)}` : "Mint an admin key",
    content: [
      !agent && notice("warning", "An admin key reads and shares every note. Give an agent a key of its own."),
      field("Label", label, "Say where it will be used, so that you know which to revoke."),
      expiry.fields,
    ],
    verb: "Mint key",
    action: () => mintKey(wanted()).finally(refresh),
    afterwards: showOnce,
  });
}

/**
 * No label or name is in what gets copied: only this page's address and the key.
 * @param {string} key
 */
function showOnce(key) {
  const url = new URL("mcp", document.baseURI).href;
  const authorization = `Bearer ${key}`;
  const header = shellWord(`Authorization: ${authorization}`);
  const server = { type: "http", url, headers: { Authorization: authorization } };
  const done = button("Done", () => dialog.close(), { kind: "primary" });
  const content = el(
    "div.form",
    notice("warning", "Copy it now. Notegate keeps only its hash, so it cannot be shown again."),
    copyable("Key", key),
    copyable("Claude Code", `claude mcp add --transport http notegate ${shellWord(url)} --header ${header}`),
    copyable("MCP configuration", JSON.stringify({ mcpServers: { notegate: server } }, null, 2)),
    el("div.form-buttons", done),
  );
  const dialog = openDialog("Your new key", content);
  dialog.classList.add("wide");
}

/**
 * Quotes a text so that a shell takes it as it is.
 * @param {string} text
 */
function shellWord(text) {
  return /^[\w:/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
