// Clerk's real SDK runs here, against the mock Frontend API of test/support/browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { CLERK_CONSOLE_URL, clientOf, HARNESS_URL, newOrganization } from "./support/organization.mjs";
import { newTab } from "./support/tab.mjs";

async function openAs(t, account, route) {
  await fetch(`${HARNESS_URL}/account`, { method: "PUT", body: JSON.stringify(account) });
  const tab = await newTab(t, { ignoreHTTPSErrors: true });
  await tab.page.goto(`${CLERK_CONSOLE_URL}/#${route}`);
  return tab;
}

async function organizationWith(handle) {
  const org = await newOrganization();
  await clientOf(await org.token()).post("/identities", { agent_handle: handle });
  return org.id;
}

async function signIn(tab) {
  await tab.press("Sign in with Clerk");
  await tab.field("Email address").fill("person@example.com");
  await tab.press("Continue");
}

const choose = (tab, organization) => tab.page.getByRole("button", { name: organization }).click();

test("signing in leads to the address that was asked for, and signing out leads back", async (t) => {
  const org = await organizationWith("scout");
  const tab = await openAs(t, { organizations: [org], activeOrganization: org }, "/activity");
  await signIn(tab);
  await tab.sees("Sample <b>Owner</b> created the agent @scout.");
  const stored = await tab.page.evaluate(() => sessionStorage.getItem("notegate.credential"));
  assert.equal(stored, null);

  await tab.press("Sign out");
  await tab.button("Sign in with Clerk").waitFor();
});

for (const route of ["/notes", "/agents"]) {
  test(`switching organization at ${route} takes the old one's page down`, async (t) => {
    const [first, second] = [await organizationWith("scout"), await organizationWith("guide")];
    const tab = await openAs(t, { organizations: [first, second], activeOrganization: first, signedIn: true }, route);
    await tab.page.getByRole("button", { name: /organization switcher/ }).click();
    await Promise.all([tab.page.waitForEvent("load"), tab.page.getByText(second).click()]);
    await tab.heading("Notes");
    await tab.follow("Agents");
    await tab.sees("@guide");
    await tab.stopsSeeing("@scout");
  });
}

for (const mustChoose of [true, false]) {
  test(`choosing an organization ends the sign-in (Clerk requires one: ${mustChoose})`, async (t) => {
    const organizations = [await organizationWith("scout"), await organizationWith("guide")];
    const tab = await openAs(t, { organizations, mustChoose }, "/agents");
    await signIn(tab);
    await tab.heading("One more step");
    await choose(tab, organizations[1]);
    await tab.sees("@guide");
  });
}

test("the step that chooses an organization ends for someone who was signed in before", async (t) => {
  const org = await organizationWith("scout");
  const tab = await openAs(t, { organizations: [org], mustChoose: true, signedIn: true }, "/agents");
  await choose(tab, org);
  await tab.sees("@scout");
});

test("a token that the API refuses leads to the settings to check", async (t) => {
  const { id } = await newOrganization();
  const account = { organizations: [id], activeOrganization: id, signedIn: true, issuer: "https://other.example.com" };
  const tab = await openAs(t, account, "/notes");
  await tab.sees("Check the server's Clerk issuer and authorized parties.");
});

test("an admin key still works while Clerk is out of reach", async (t) => {
  const org = await newOrganization();
  const tab = await newTab(t);
  await tab.page.route("**/npm/@clerk/**", (route) => route.abort());
  await tab.page.goto(CLERK_CONSOLE_URL);
  await tab.sees("Clerk cannot be reached.");
  await tab.field("Admin key").fill(org.adminKey);
  await tab.press("Sign in with key");
  await tab.heading("Notes");
});
