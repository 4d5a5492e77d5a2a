// The dialogs that create, rename and delete a space.

import { reword } from "../api/errors.js";
import { createSpace, deleteSpace, updateSpace } from "../api/spaces.js";
import { go, links, reloadPage } from "../links.js";
import { ask } from "../ui/dialog.js";
import { el } from "../ui/dom.js";
import { field, typedSince } from "../ui/forms.js";
import { toast } from "../ui/toast.js";
import { isolated } from "../ui/words.js";

/** @import { Space } from "../api/types.js" */

export function askForNewSpace() {
  const profile = profileFields({ name: "", description: null });
  ask({
    title: "New space",
    content: profile.fields,
    verb: "Create space",
    action: () => createSpace(profile.change()),
    afterwards: (space) => {
      toast("Space created. Add its members.");
      go(links.space(space.id));
    },
  });
}

/** @param {Space} space */
export function askToEditSpace(space) {
  const profile = profileFields(space);
  ask({
    title: "Edit space",
    content: profile.fields,
    verb: "Save",
    action: () => updateSpace(space, profile.change()),
    afterwards: () => {
      toast("Space saved.");
      reloadPage();
    },
  });
}

/** @param {Space} space */
export function askToDeleteSpace(space) {
  ask({
    title: ["Delete “", isolated(space.name), "”?"],
    content: el("p", "Only a space with no notes can be deleted. Its memberships end. This cannot be undone."),
    verb: "Delete space",
    danger: true,
    action: () => deleteSpace(space).catch(reword({ 409: "It still has notes. Move or delete them first." })),
    afterwards: () => {
      toast("Space deleted.");
      go(links.spaces);
    },
  });
}

/** @param {Pick<Space, "name" | "description">} initial */
function profileFields(initial) {
  const name = el("input", { value: initial.name, required: true, dir: "auto", autocomplete: "off" });
  const description = el("textarea", { value: initial.description ?? "", dir: "auto", rows: 3 });
  return {
    fields: [field("Name", name, "Agents ask for the space by it."), field("What it is for (optional)", description)],
    change: typedSince(() => ({ name: name.value.trim(), description: description.value || null })),
  };
}
