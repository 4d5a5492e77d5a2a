// Notes as the rows of a list, which say who can see each and can be ticked to be moved or shared.

import { inheritedFrom, listRules, onNote } from "../api/access.js";
import { agents } from "../api/agents.js";
import { findSpaces } from "../api/spaces.js";
import { links } from "../links.js";
import { readerIds } from "../sharing/readers.js";
import { askToShare } from "../sharing/share-many.js";
import { askToMove } from "../spaces/move.js";
import { spaceLink } from "../spaces/name.js";
import { button } from "../ui/buttons.js";
import { el, fill } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { pagedList, row } from "../ui/lists.js";
import { Selection } from "../ui/selection.js";
import { count, handleOf, timeAgo, titleOf } from "../ui/words.js";

/** @import { Summary } from "../api/types.js" */
/** @import { Content } from "../ui/dom.js" */
/** @import { Pages } from "../ui/lists.js" */

const maxNamed = 3;

/**
 * @param {object} list
 * @param {Pages<Summary>} list.pages
 * @param {HTMLElement} list.empty
 * @param {() => unknown} list.refresh
 * @param {string} [list.query] the words to mark
 * @returns {Promise<Content>}
 */
export async function noteList({ pages, empty, refresh, query = "" }) {
  /** @type {Selection<Summary>} */
  const selection = new Selection([
    button("Move", () => askToMove(selection.ticked(), refresh), { icon: "space" }),
    button("Share", () => askToShare(selection.ticked(), refresh), { icon: "agent" }),
  ]);
  const audienceOf = audiencesInSight();

  /** @param {Summary} note */
  const noteRow = (note) =>
    row({
      graphic: selection.boxFor(note, titleOf(note).textContent),
      title: titleOf(note),
      href: links.note(note.id),
      detail: [el("bdi", markWords(note.snippet, query)), audienceOf(note)],
      end: timeAgo(note.updated_at),
    });

  const list = await pagedList({ pages, rows: (notes) => notes.map(noteRow), empty });
  return list === empty ? empty : [selection.bar, list];
}

/** Returns a maker of the lines that say who can see a note. Each costs a call, so it waits until it is in sight. */
function audiencesInSight() {
  /** @type {WeakMap<Element, Summary>} */
  const notes = new WeakMap();
  const observer = new IntersectionObserver((entries) => {
    const lines = entries.flatMap(({ isIntersecting, target }) => {
      const note = notes.get(target);
      return isIntersecting && note ? { target, note } : [];
    });
    for (const { target } of lines) {
      observer.unobserve(target);
    }
    showAudiences(lines).catch(() => {
      for (const { target } of lines) {
        fill(target, icon("warning"), el("span", "Who can see it could not be loaded"));
      }
    });
  });

  /** @param {Summary} note */
  return (note) => {
    const line = el("div.audience");
    notes.set(line, note);
    observer.observe(line);
    return line;
  };
}

/** @param {{ target: Element, note: Summary }[]} lines */
async function showAudiences(lines) {
  const audiences = await Promise.all(
    lines.map(async ({ target, note }) => {
      const rules = await listRules(onNote(note.id));
      return { target, ids: readerIds(rules), spaceId: rules.map(inheritedFrom).find(Boolean) ?? note.space_id };
    }),
  );
  const [known, spaces] = await Promise.all([
    agents.among(audiences.flatMap(({ ids }) => (ids.length <= maxNamed ? ids : []))),
    findSpaces(audiences.map(({ spaceId }) => spaceId)),
  ]);
  for (const { target, ids, spaceId } of audiences) {
    const handles = ids.flatMap((id) => known.get(id) ?? []).map(handleOf);
    const who =
      ids.length <= maxNamed && handles.length === ids.length ? handles.join(", ") : count(ids.length, "agent");
    const space = spaceId && [icon("space"), spaceLink(spaces.get(spaceId)), " "];
    fill(target, space, icon(who ? "agent" : "lock"), el("span", who || "No agent"));
  }
}

/**
 * Marks the query's words where they stand as typed. The search also finds other forms of them.
 * @param {string} text
 * @param {string} query
 */
function markWords(text, query) {
  const words = query.match(/[\p{L}\p{M}\p{N}]{3,}/gu);
  if (!words) {
    return text;
  }
  const pieces = text.split(new RegExp(`(${words.join("|")})`, "iu"));
  return pieces.map((piece, index) => (index % 2 === 1 ? el("mark", piece) : piece));
}
