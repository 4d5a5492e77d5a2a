// Clerk here is the stand-in of test/support/browser, never Clerk itself.

import assert from "node:assert/strict";
import { test } from "node:test";
import { CLERK_CONSOLE_URL, clientOf, newOrganization, STAGE_URL } from "./support/organization.mjs";
import { newTab } from "./support/tab.mjs";

async function tabWithClerk(t, state) {
  const localStorage = [{ name: "stand-in", value: JSON.stringify(state) }];
  return newTab(t, { storageState: { origins: [{ origin: CLERK_CONSOLE_URL, localStorage }] } });
}

for (const pending of [false, true]) {
  test(`a person signs in, picks an organization, switches and signs out (session pending: ${pending})`, async (t) => {
    const [first, second] = [await newOrganization(), await newOrganization()];
    await clientOf(await first.token()).post("/identities", { agent_handle: "scout" });
    const tab = await tabWithClerk(t, { organizations: [first.id, second.id], pending });
    await tab.page.goto(`${CLERK_CONSOLE_URL}/#/activity`);
    await tab.press("Sign in with Clerk");
    await tab.press("Continue as the sample person");
    await tab.heading("One more step");
    await tab.press(`Go to ${first.id}`);
    await tab.sees("Sample <b>Owner</b> created the agent @scout.");
    assert.equal(await tab.page.evaluate(() => sessionStorage.length), 0, "Clerk's token is not stored");

    await tab.press(`Go to ${second.id}`);
    await tab.button(`Go to ${first.id}`).waitFor();
    await tab.follow("Agents");
    await tab.sees("No agents yet");

    await tab.press("Sign out");
    await tab.button("Sign in with Clerk").waitFor();
  });
}

test("a token that the API refuses leads to the settings to check", async (t) => {
  const org = await newOrganization();
  const tab = await tabWithClerk(t, { organizations: [org.id], signedIn: true, active: org.id });
  const refused = await org.token({ seconds: -60 });
  await tab.page.route(`${STAGE_URL}/token?*`, (route) => route.fulfill({ body: refused }));
  await tab.page.goto(CLERK_CONSOLE_URL);
  await tab.sees("Check the server's Clerk issuer and authorized parties.");
});

test("an admin key still works while Clerk is out of reach", async (t) => {
  const org = await newOrganization();
  const tab = await newTab(t);
  await tab.page.route(`${STAGE_URL}/**`, (route) => route.abort());
  await tab.page.goto(CLERK_CONSOLE_URL);
  await tab.sees("Clerk cannot be reached.");
  await tab.field("Admin key").fill(org.adminKey);
  await tab.press("Sign in with key");
  await tab.heading("Notes");
});
