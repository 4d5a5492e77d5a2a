// The page of all notes, and their search.

import { listSummaries, maxPerCall, notesContaining, searchNotes } from "../api/notes.js";
import { links, queryValue, setQueryValue } from "../links.js";
import { button, linkButton } from "../ui/buttons.js";
import { el } from "../ui/dom.js";
import { searchBox } from "../ui/forms.js";
import { pageHeader, tile } from "../ui/layout.js";
import { pagedList, pagesOf, row } from "../ui/lists.js";
import { emptyState, region } from "../ui/states.js";
import { count, isolated, timeAgo, titleOf } from "../ui/words.js";

/** @import { Note, Summary } from "../api/types.js" */

const snippetLength = 200;

export function notesPage() {
  const results = region(() => {
    const query = queryValue("q");
    if (!query) {
      return newestNotes();
    }
    return queryValue("inside") ? notesWithText(query) : notesWithWords(query, () => search(query, "words"));
  });

  /** @param {string} query */
  function search(query, inside = "") {
    setQueryValue("q", query);
    setQueryValue("inside", inside);
    return results.reload();
  }

  return [
    pageHeader({
      title: "Notes",
      subtitle: "An agent sees only the notes that are shared with it.",
      actions: linkButton("New note", links.newNote, { kind: "primary", icon: "plus" }),
    }),
    searchBox("Search notes", queryValue("q"), search),
    el("div.card", results.element),
  ];
}

function newestNotes() {
  const write = linkButton("Write the first note", links.newNote);
  return pagedList({
    pages: (cursor) => listSummaries({ cursor }),
    rows: (notes) => notes.map((note) => noteRow(note, "")),
    empty: emptyState("note", "No notes yet", "Write one, then share it with the agents that need it.", write),
  });
}

/**
 * @param {string} query
 * @param {() => unknown} lookInsideWords
 */
async function notesWithWords(query, lookInsideWords) {
  const hits = await searchNotes(query);
  const caption = hits.length === maxPerCall ? `The best ${maxPerCall} notes` : count(hits.length, "note");
  const widen = button("Look inside words", lookInsideWords);
  const empty = emptyState("search", ["No note has “", isolated(query), "”"], "Search matches whole words.", widen);
  return hitList(hits, query, `${caption}, best match first`, empty);
}

/** @param {string} query */
async function notesWithText(query) {
  const hits = (await notesContaining(query)).map((note) => summarize(note, query));
  const empty = emptyState("search", ["No note has “", isolated(query), "”"], "Try other words, or fewer letters.");
  return hitList(hits, query, "The newest notes with this text, ten at most", empty);
}

/**
 * @param {Summary[]} hits
 * @param {string} query
 * @param {string} caption
 * @param {HTMLElement} empty
 */
async function hitList(hits, query, caption, empty) {
  const list = await pagedList({
    pages: pagesOf(hits),
    rows: (notes) => notes.map((hit) => noteRow(hit, query)),
    empty,
  });
  return [hits.length > 0 && el("p.caption", { role: "status" }, caption), list];
}

/**
 * @param {Note} note
 * @param {string} query
 * @returns {Summary}
 */
function summarize(note, query) {
  const found = note.body.toLowerCase().indexOf(query.toLowerCase());
  const start = Math.max(0, found - 30);
  return { ...note, snippet: note.body.slice(start, start + snippetLength) };
}

/**
 * @param {Summary} note
 * @param {string} query
 */
function noteRow(note, query) {
  return row({
    graphic: tile("note"),
    title: titleOf(note),
    href: links.note(note.id),
    detail: el("bdi", markWords(note.snippet, query)),
    end: timeAgo(note.updated_at),
  });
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
