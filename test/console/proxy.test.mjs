// A proxy that compresses a reply also changes its ETag, which holds the note's version.

import assert from "node:assert/strict";
import { test } from "node:test";
import { caddyInFrontOf } from "./support/caddy.mjs";
import { sharedNote } from "./support/note.mjs";
import { CONSOLE_URL, newOrganization } from "./support/organization.mjs";
import { newTab } from "./support/tab.mjs";

async function behindCaddy(t, body) {
  const proxy = await caddyInFrontOf(t, CONSOLE_URL);
  const org = await newOrganization();
  const note = await org.newNote("Plan", body);
  const tab = await newTab(t);
  const etags = [];
  tab.page.on("response", (reply) => reply.url().endsWith(note.path) && etags.push(reply.headers().etag));
  await tab.page.goto(`${proxy}/#token=${org.adminKey}`);
  await tab.follow("Plan");
  return { org, note, tab, etags };
}

test("behind Caddy, a long note is saved, restored, erased and deleted", async (t) => {
  const { tab, etags } = await behindCaddy(t, "Long enough to compress. ".repeat(100));
  await tab.page.reload();
  await tab.follow("Edit");
  await tab.field("Title").fill("New plan");
  await tab.press("Save");
  await tab.heading("New plan");
  assert.match(etags[0], /-(zstd|gzip)"$/, "this Caddy is too old to change an ETag");

  await tab.follow("History");
  await tab.press("Restore this version");
  await tab.press("Restore");
  await tab.heading("Plan");
  await tab.follow("History");
  await tab.press("Erase history");
  await tab.press("Erase history");
  await tab.sees("History erased.");
  await tab.follow("Back to the note");
  await tab.press("Delete note");
  await tab.press("Delete note");
  await tab.sees("Note deleted.");
});

test("behind Caddy, a reply that grows enough to be compressed is no conflict", async (t) => {
  const { org, note, tab, etags } = await behindCaddy(t, "Short.");
  await tab.follow("Edit");
  await tab.field("Text").fill("Mine.");
  for (const handle of ["scout", "guide", "ranger"]) {
    await org.admin.post(`${note.path}/access`, { identity_id: (await org.newAgent(handle)).id });
  }
  await tab.page.reload();
  await tab.sees("3 agents can read what you save.");
  assert.notEqual(etags.at(-1), etags[0]);
  assert.equal(await tab.page.getByText("Someone changed this note").count(), 0);
});

test("a save that fails because a proxy spoils the version says so", async (t) => {
  const { note, tab } = await sharedNote(t);
  await tab.page.route(`**/v1${note.path}`, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), etag: '"spoiled"' } });
  });
  await tab.follow("Edit");
  await tab.field("Text").fill("Mine.");
  await tab.press("Save");
  await tab.sees("A proxy may be changing or dropping the ETag header.");
  assert.equal(await tab.field("Text").inputValue(), "Mine.");
});
