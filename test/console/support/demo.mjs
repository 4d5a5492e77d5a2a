// Runs `notegate demo`, as make run does.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Starts the binary on fresh data, and passes what it printed to `use`.
 * @param {string} binary
 * @param {(printed: { link: string, output: string }) => Promise<void>} use
 */
export async function withDemo(binary, use) {
  const data = await mkdtemp(join(tmpdir(), "notegate-demo-"));
  const demo = spawn(binary, ["demo", "--listen", "127.0.0.1:0", "--data", data], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(demo, "exit");
  try {
    let output = "";
    for await (const text of demo.stdout.setEncoding("utf8")) {
      output += text;
      const link = /(http:\S+#token=\S+)\n/.exec(output)?.[1];
      if (link) {
        return await use({ link, output });
      }
    }
    throw new Error(`the demo printed no link:\n${output}`);
  } finally {
    demo.kill();
    await ended;
    await rm(data, { recursive: true });
  }
}
