// Organizations, and calls to the API behind the console's back.

import assert from "node:assert/strict";

export const { CONSOLE_URL, CLERK_CONSOLE_URL, HARNESS_URL } = process.env;

/** Calls the API with a key or a token. `status` returns the status, and the others expect success. */
export function clientOf(credential) {
  const headers = credential.startsWith("ApiKey_")
    ? { "X-API-Key": credential }
    : { Authorization: `Bearer ${credential}` };
  const send = (method, path, body) =>
    fetch(`${CONSOLE_URL}/api/v1${path}`, { method, headers, body: JSON.stringify(body) });
  const succeeding = (method) => async (path, body) => {
    const reply = await send(method, path, body);
    const text = await reply.text();
    assert.ok(reply.ok, `${method} ${path}: ${reply.status} ${text}`);
    return text && JSON.parse(text);
  };
  return {
    get: succeeding("GET"),
    post: succeeding("POST"),
    patch: succeeding("PATCH"),
    delete: succeeding("DELETE"),
    status: async (method, path, body) => (await send(method, path, body)).status,
  };
}

/** Starts an organization with as many agents and notes as its size. */
export async function newOrganization(size = 0) {
  const reply = await fetch(`${HARNESS_URL}/organizations?size=${size}`, { method: "POST" });
  const { id, adminKey } = await reply.json();
  const admin = clientOf(adminKey);

  async function token({ user = "user_owner", role = "admin", seconds = 3600 } = {}) {
    const signed = await fetch(`${HARNESS_URL}/token?${new URLSearchParams({ org: id, user, role, seconds })}`);
    return signed.text();
  }

  async function newAgent(handle, profile = {}, label = "test") {
    const agent = await admin.post("/identities", { agent_handle: handle, ...profile });
    const minted = await admin.post("/api-keys", { label, scoped_identity_id: agent.id });
    return { ...agent, ...clientOf(minted.api_key), key: minted.api_key };
  }

  async function newNote(title, body, ...agents) {
    const note = await admin.post("/notes", { title, body });
    for (const agent of agents) {
      await admin.post(`/notes/${note.id}/access`, { identity_id: agent.id });
    }
    return { id: note.id, path: `/notes/${note.id}` };
  }

  async function newSpace(name, ...members) {
    const space = await admin.post("/spaces", { name });
    for (const agent of members) {
      await admin.post(`/spaces/${space.id}/access`, { identity_id: agent.id });
    }
    return { id: space.id, path: `/spaces/${space.id}` };
  }

  return { id, adminKey, admin, token, newAgent, newNote, newSpace };
}
