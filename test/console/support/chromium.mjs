// Starts the Chromium on PATH, or the one that CHROMIUM names, so that it reaches nothing but loopback.

import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";

// Unlike import, require looks in NODE_PATH, which leads to the tools outside the project.
const { chromium } = createRequire(import.meta.url)("playwright-core");

/** A name that is not loopback to a page, and leads there all the same. */
export const publicHost = "notegate.test";

const flags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-proxy-server",
  `--host-resolver-rules=MAP ${publicHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
];

export function launchChromium() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: flags });
}
