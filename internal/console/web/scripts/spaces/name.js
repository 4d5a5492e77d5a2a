// A space's name as a link.

import { links } from "../links.js";
import { el } from "../ui/dom.js";
import { isolated } from "../ui/words.js";

/** @param {{ id: string, name: string } | undefined} space */
export function spaceLink(space) {
  return space ? el("a.name", { href: links.space(space.id) }, isolated(space.name, 40)) : "a deleted space";
}
