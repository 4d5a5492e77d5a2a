// The replies of the API, as far as the console reads them. Nothing here runs.

/**
 * @template Item
 * @typedef {{ items: Item[], next_cursor: string | null }} Page
 */

/** @typedef {{ type: string, id: string }} Actor */

/** @typedef {{ role?: string, expires_at?: string }} Terms With no role, a grant is an editor's. */

/** @typedef {Terms & { identity_id: string }} Rule */

/**
 * @typedef {object} Note
 * @property {string} id
 * @property {string | null} title
 * @property {string} body
 * @property {string} updated_at
 * @property {Rule[]} access
 * @property {string} version from the reply's ETag
 */

/** @typedef {{ title?: string | null, body?: string }} NoteChange */

/** @typedef {{ id: string, title: string | null, snippet: string, updated_at: string, rule?: Rule }} Summary */

/** @typedef {{ version: string, title: string | null, characters: number, actor: Actor | null, at: string }} Version */

/** @typedef {{ id: string, title: string | null, version: string, actor: Actor | null, at: string }} DeletedNote */

/** @typedef {{ agent_handle: string, display_name: string | null, description: string | null }} Profile */

/** @typedef {Profile & { id: string, created_at: string }} Agent */

/**
 * @typedef {object} Key
 * @property {string} id
 * @property {string} label
 * @property {string} last4
 * @property {string | null} scoped_identity_id
 * @property {string} creator_type
 * @property {string} created_by
 * @property {string} created_at
 * @property {string | null} expires_at
 * @property {string | null} revoked_at
 */

/**
 * @typedef {object} LogFields
 * @property {string} action
 * @property {Actor} actor
 * @property {string} at
 * @property {string | null} note_id
 * @property {string | null} identity_id
 * @property {string | null} [key_id]
 * @property {string} [agent_handle]
 */

/** @typedef {LogFields & Terms} LogItem An item of a note's access log or of the audit log. */

/**
 * @typedef {object} Caller
 * @property {string} organization_id
 * @property {string} [user_id]
 * @property {string | null} [name]
 * @property {string | null} [email]
 * @property {string | null} [org_role]
 * @property {string | null} [org_slug]
 * @property {string} [key_id]
 * @property {string} [label]
 * @property {string | null} [scoped_identity_id]
 */

export {};
