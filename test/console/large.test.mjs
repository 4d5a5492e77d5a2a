// Quick is counted here, not timed: how many calls a screen makes, and how many elements it draws.

import assert from "node:assert/strict";
import { test } from "node:test";
import { newOrganization } from "./support/organization.mjs";
import { signedIn } from "./support/tab.mjs";

const org = await newOrganization(10_000);
const firstAgent = await org.admin.get("/identities/agent-0");

/** Counts the page's calls from its next load on. */
async function countCalls(tab) {
  await tab.page.addInitScript(() => {
    const realFetch = window.fetch;
    window.calls = { made: 0, inFlight: 0, maxInFlight: 0 };
    window.fetch = (...request) => {
      const { calls } = window;
      calls.made += 1;
      calls.inFlight += 1;
      calls.maxInFlight = Math.max(calls.maxInFlight, calls.inFlight);
      return realFetch(...request).finally(() => {
        calls.inFlight -= 1;
      });
    };
  });
  return () => tab.page.evaluate(() => ({ ...window.calls, elements: document.querySelectorAll("*").length }));
}

test("with 10,000 notes and 10,000 agents, every screen makes few calls and draws few elements", async (t) => {
  const [forEveryone] = (await org.admin.get("/note-summaries?limit=1")).items;
  const tab = await signedIn(t, org.adminKey);
  const counts = await countCalls(tab);
  // A list of notes also asks who can see each row that is in sight.
  for (const [route, text, maxCalls = 5] of [
    ["/notes", "10,000 agents", 15],
    ["/notes?q=number7777", "1 note, best match first"],
    [`/notes/${forEveryone.id}`, "shared this note with @agent-9999"],
    ["/agents", "@agent-0", 2],
    ["/agents?q=agent-777", "11 agents"],
    [`/agents/${firstAgent.id}`, "Untitled note"],
    ["/keys", "bootstrap"],
    ["/activity", "with @agent-9999"],
  ]) {
    await tab.goTo(route);
    await tab.loaded();
    const began = performance.now();
    await tab.page.reload();
    await tab.sees(text);
    await tab.loaded();
    const { made, elements } = await counts();
    t.diagnostic(`${route}: ${made} calls, ${elements} elements, ${Math.round(performance.now() - began)} ms`);
    assert.ok(made <= maxCalls && elements <= 1000, `${route} made ${made} calls and ${elements} elements`);
  }
});

test("agents are listed a page at a time, and searched even if they are too many for one reply", async (t) => {
  const tab = await signedIn(t, org.adminKey);
  await tab.sees("10,000 agents");
  let wholeLists = 0;
  await tab.page.route("**/v1/identities", (route) => {
    wholeLists += 1;
    return route.fulfill({ status: 422, json: { detail: "Too large." } });
  });
  await tab.follow("Agents");
  await tab.press("Show more");
  await tab.page.locator(".row").nth(99).waitFor();
  assert.equal(new Set(await tab.page.locator(".row-title").allTextContents()).size, 100);
  assert.equal(wholeLists, 0);
  await tab.field("Search agents").fill("agent-");
  await tab.sees("10,000 agents");
  assert.equal(wholeLists, 1);
});

test("revoking 250 notes shows progress, with few calls in flight", async (t) => {
  const tab = await signedIn(t, org.adminKey, `/agents/${firstAgent.id}`);
  const counts = await countCalls(tab);
  await tab.page.reload();
  await tab.press("Revoke all");
  await tab.press("Revoke all");
  await tab.sees(/Revoked \d+ of 250 notes/);
  await tab.sees("Revoked 250 notes.");
  assert.deepEqual(await org.admin.get(`/notes?identity_id=${firstAgent.id}`), []);
  assert.ok((await counts()).maxInFlight <= 4);
});
