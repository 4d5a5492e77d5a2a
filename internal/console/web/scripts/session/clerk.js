// All that the console knows of Clerk. Its scripts come from the instance's own host.

import { el } from "../ui/dom.js";

/** @typedef {{ userId?: string, firstName: string | null, lastName: string | null, identifier: string }} Member */

/** @typedef {(element: HTMLDivElement, options?: object) => void} Mount */

/** @typedef {{ id: string, getMemberships(page: object): Promise<{ data: { publicUserData?: Member }[] }> }} Org */

/**
 * @typedef {object} Clerk
 * @property {{ id: string, currentTask?: { key: string }, getToken(): Promise<string | null> } | null} [session]
 * @property {Org | null} [organization]
 * @property {(options: object) => Promise<void>} load
 * @property {(listener: () => void) => void} addListener
 * @property {(options: object) => void} openSignIn
 * @property {(options: object) => Promise<void>} signOut
 * @property {Mount} mountOrganizationList
 * @property {Mount} mountOrganizationSwitcher
 * @property {Mount} mountTaskChooseOrganization
 * @property {Mount} mountTaskResetPassword
 * @property {Mount} mountTaskSetupMFA
 */

const { clerkKey = "", clerkOrigin = "" } = document.body.dataset;

export const clerkIsOffered = clerkKey !== "";

/** @type {Clerk | undefined} */
let clerk;

/** @type {Promise<Map<string, string>> | undefined} */
let members;

/** Loads Clerk, and from then on reloads the page whenever the person or the organization changes. */
export async function loadClerk() {
  if (clerk) {
    return clerk;
  }
  await Promise.all([loadScript("ui@1/dist/ui.browser.js"), loadScript("clerk-js@6/dist/clerk.browser.js")]);
  const globals = /** @type {{ Clerk: Clerk, __internal_ClerkUICtor: unknown }} */ (/** @type {unknown} */ (window));
  const loaded = globals.Clerk;
  await loaded.load({
    ui: { ClerkUI: globals.__internal_ClerkUICtor },
    telemetry: false,
    routerPush: loadPage,
    routerReplace: loadPage,
  });
  const atStart = sessionState(loaded);
  loaded.addListener(() => {
    const isChanging = loaded.session === undefined;
    if (!isChanging && sessionState(loaded) !== atStart) {
      location.reload();
    }
  });
  clerk = loaded;
  return loaded;
}

/**
 * Clerk ends a sign-in or a change of organization by going to an address, and counts on a new page there.
 * Ours differ only after the #, for which a browser loads nothing.
 * @param {string} address
 */
function loadPage(address) {
  history.replaceState(null, "", address);
  location.reload();
}

/** @param {Clerk} loaded */
function sessionState({ session, organization }) {
  return [session?.id, session?.currentTask?.key, organization?.id].join();
}

/** @param {string} file */
function loadScript(file) {
  return new Promise((resolve, reject) => {
    const script = el("script", { src: `${clerkOrigin}/npm/@clerk/${file}`, crossOrigin: "anonymous" });
    script.dataset.clerkPublishableKey = clerkKey;
    script.onload = resolve;
    script.onerror = () => reject(new Error("Clerk cannot be reached. Try again, or use an admin key."));
    document.head.append(script);
  });
}

export function hasClerkSession() {
  return Boolean(clerk?.session);
}

/** Whether Clerk's tokens name an organization, as the API requires. */
export function clerkIsReady() {
  return Boolean(clerk?.session && !clerk.session.currentTask && clerk.organization);
}

/** A token lasts a minute, so each call asks for one. Clerk keeps it for as long as it is good. */
export function clerkToken() {
  return clerk?.session?.getToken();
}

/** Opens Clerk's form as a modal, because on the page it would keep its steps in the address, where our links are. */
export async function openClerkSignIn() {
  const loaded = await loadClerk();
  if (loaded.session) {
    location.reload();
  } else {
    loaded.openSignIn({ forceRedirectUrl: location.href, signUpForceRedirectUrl: location.href });
  }
}

export function signOutOfClerk() {
  return clerk?.signOut({ redirectUrl: location.pathname });
}

/** Returns Clerk's form for what a signed-in person must still do, which is mostly to choose an organization. */
export function clerkNextStep() {
  const container = el("div");
  const afterTask = { redirectUrlComplete: location.href };
  switch (clerk?.session?.currentTask?.key) {
    case "choose-organization":
      clerk.mountTaskChooseOrganization(container, afterTask);
      break;
    case "reset-password":
      clerk.mountTaskResetPassword(container, afterTask);
      break;
    case "setup-mfa":
      clerk.mountTaskSetupMFA(container, afterTask);
      break;
    default:
      clerk?.mountOrganizationList(container, { hidePersonal: true });
  }
  return container;
}

export function organizationSwitcher() {
  const container = el("div.switcher");
  clerk?.mountOrganizationSwitcher(container, { hidePersonal: true, afterSelectOrganizationUrl: "#/notes" });
  return container;
}

/** Returns the names of the organization's people by id, as far as Clerk tells them. */
export function memberNames() {
  members ??= loadMemberNames().catch(() => new Map());
  return members;
}

async function loadMemberNames() {
  /** @type {Map<string, string>} */
  const names = new Map();
  const memberships = await clerk?.organization?.getMemberships({ pageSize: 500 });
  for (const { publicUserData: member } of memberships?.data ?? []) {
    if (member?.userId) {
      const fullName = [member.firstName, member.lastName].join(" ").trim();
      names.set(member.userId, fullName || member.identifier);
    }
  }
  return names;
}
