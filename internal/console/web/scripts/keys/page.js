// The page of all keys, the admin keys among them.

import { keys } from "../api/keys.js";
import { links } from "../links.js";
import { viewer } from "../session/viewer.js";
import { button, linkButton } from "../ui/buttons.js";
import { filteredList } from "../ui/filtered-list.js";
import { pageHeader } from "../ui/layout.js";
import { emptyState } from "../ui/states.js";
import { askToMint } from "./mint.js";
import { keyRows, usableFirst } from "./rows.js";

export function keysPage() {
  const toAgents = linkButton("Go to the agents", links.agents);
  /** @type {() => Promise<void>} */
  const refresh = () => list.reload();
  const list = filteredList({
    noun: "key",
    pages: (query) => keys.page(query),
    rows: (page) => keyRows(usableFirst(page), { refresh, showHolder: true }),
    empty: emptyState("key", "No keys yet", "Open an agent to mint its first key.", toAgents),
  });
  const mint = button("Mint admin key", () => askToMint(undefined, refresh), { icon: "plus" });
  return [
    pageHeader({
      title: "Keys",
      subtitle: "Every key, and who minted it. An agent's key is minted on the agent's page.",
      actions: viewer.mayMintAdminKeys && mint,
    }),
    list.elements,
  ];
}
