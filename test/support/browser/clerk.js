// Stands in for clerk.browser.js, as far as the console uses it and Clerk's documentation describes it.
// A test puts `{ organizations, pending }` in localStorage under "stand-in", where the session is kept too.
(() => {
  const script = document.currentScript;
  const state = JSON.parse(localStorage.getItem("stand-in") ?? "{}");
  const listeners = [];

  function change(fields) {
    localStorage.setItem("stand-in", JSON.stringify(Object.assign(state, fields)));
    for (const listener of listeners) {
      listener();
    }
  }

  function addButton(parent, textContent, onclick) {
    parent.append(Object.assign(document.createElement("button"), { textContent, onclick }));
  }

  function offerOrganizations(element) {
    for (const id of state.organizations.filter((other) => other !== state.active)) {
      addButton(element, `Go to ${id}`, () => change({ active: id, pending: false }));
    }
  }

  async function getToken() {
    const query = new URLSearchParams({ org: state.active, user: "user_clerk", role: "admin", seconds: 60 });
    const reply = await fetch(new URL(`/token?${query}`, script.src));
    return reply.text();
  }

  async function getMemberships() {
    const publicUserData = { userId: "user_owner", firstName: "Sample", lastName: "<b>Owner</b>", identifier: "owner" };
    return { data: [{ publicUserData }] };
  }

  window.Clerk = {
    async load({ ui }) {
      if (!script.dataset.clerkPublishableKey?.startsWith("pk_test_") || !ui.ClerkUI) {
        throw new Error("Clerk needs its publishable key and its UI");
      }
    },
    get session() {
      const currentTask = state.pending ? { key: "choose-organization" } : undefined;
      return state.signedIn ? { id: "sess_1", currentTask, getToken } : null;
    },
    get organization() {
      return state.signedIn && state.active ? { id: state.active, getMemberships } : null;
    },
    addListener(listener) {
      listeners.push(listener);
      listener();
    },
    openSignIn: () => addButton(document.body, "Continue as the sample person", () => change({ signedIn: true })),
    signOut: async () => change({ signedIn: false }),
    mountOrganizationList: (element) => !state.pending && offerOrganizations(element),
    mountTaskChooseOrganization: (element) => state.pending && offerOrganizations(element),
    mountOrganizationSwitcher: offerOrganizations,
  };
})();
