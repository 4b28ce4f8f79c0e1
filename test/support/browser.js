import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";

/** Debian's Chromium, from PATH. */
export function launchBrowser(flags = []) {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-background-networking", ...flags] });
}

/** Serves the viewer, and whatever else is in `folder`, on a free port of this machine. */
export async function serveViewer(folder) {
  const server = spawn(process.execPath, ["examples/viewer/serve.js", "--port", "0", "--out", folder], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const [line] = await once(server.stdout, "data");
  return { url: /http\S+/.exec(line)[0], stop: () => server.kill() };
}
