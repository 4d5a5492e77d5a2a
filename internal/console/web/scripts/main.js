// Starts the console: finds out who is there, and shows them their pages or the way to sign in.

import { hasStatus } from "./api/errors.js";
import { credentialEvents } from "./api/request.js";
import { clerkIsOffered, clerkIsReady, hasClerkSession, loadClerk } from "./session/clerk.js";
import { forgetCredential, hasCredential, takeTokenFromLink } from "./session/credential.js";
import { signInScreen } from "./session/sign-in.js";
import { identifyViewer } from "./session/viewer.js";
import { shell, showPage } from "./shell.js";
import { closeDialogs } from "./ui/dialog.js";
import { el, fill } from "./ui/dom.js";
import { brand } from "./ui/layout.js";
import { region } from "./ui/states.js";
import { messageOf, toasts } from "./ui/toast.js";

const screen = el("div");

async function enter() {
  if (!hasCredential() && clerkIsOffered) {
    try {
      await loadClerk();
    } catch (error) {
      return fill(screen, signInScreen(messageOf(error)));
    }
  }
  if (!hasCredential() && !clerkIsReady()) {
    return fill(screen, signInScreen());
  }
  try {
    await identifyViewer();
  } catch (error) {
    if (hasStatus(error, 401)) {
      return turnAway();
    }
    throw error;
  }
  credentialEvents.addEventListener("refused", turnAway, { once: true });
  fill(screen, shell());
  showPage();
}

/** The address and the drafts stay, so that signing in again leads back to the same place. */
function turnAway() {
  const reason = hasClerkSession()
    ? "Clerk knows you, but Notegate refuses its token. Check the server's Clerk issuer and authorized parties."
    : "Your sign-in has expired or was revoked. Sign in again to carry on where you were.";
  forgetCredential();
  closeDialogs();
  fill(screen, signInScreen(reason));
}

takeTokenFromLink();
addEventListener("hashchange", () => (takeTokenFromLink() ? location.reload() : showPage()));
document.body.append(screen, toasts);
const entrance = el("main.doorway", brand(), el("h1.unseen", "Notegate"));
fill(screen, entrance);
entrance.append(region(() => enter().then(() => null)).element);
