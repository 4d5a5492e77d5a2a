// Runs the Caddy that CADDY names, as a proxy that compresses.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Returns the proxy's URL. It runs until the test ends. */
export async function caddyInFrontOf(t, upstream) {
  const url = `http://127.0.0.1:${await freePort()}`;
  const home = await mkdtemp(join(tmpdir(), "notegate-caddy-"));
  const caddy = spawn(process.env.CADDY, ["run", "--adapter", "caddyfile", "--config", "-"], { env: { HOME: home } });
  const ended = once(caddy, "exit");
  t.after(async () => {
    caddy.kill("SIGKILL");
    await ended;
    await rm(home, { recursive: true });
  });
  caddy.stdin.end(`{
    admin off
  }
  ${url} {
    bind 127.0.0.1
    encode zstd gzip
    reverse_proxy ${upstream}
  }`);

  const log = [];
  for await (const line of createInterface(caddy.stderr)) {
    if (line.includes("serving initial configuration")) {
      return url;
    }
    log.push(line);
  }
  throw new Error(`Caddy did not start:\n${log.join("\n")}`);
}
