import { newOrganization } from "./organization.mjs";
import { signedIn } from "./tab.mjs";

/** Opens a page of the note "Plan", which is shared with the agent @scout. */
export async function sharedNote(t, page = "", body = "Ship on Friday.") {
  const org = await newOrganization();
  const scout = await org.newAgent("scout");
  const note = await org.newNote("Plan", body, scout);
  const tab = await signedIn(t, org.adminKey, note.path + page);
  const saved = () => org.admin.get(note.path);
  return { org, scout, note, tab, saved };
}
