import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { createInterface } from "node:readline";
import { COMMAND } from "./command.js";

/** Runs `hpx view` until it has said its address. `stop` gives its exit status. */
export async function startView(words, { command = COMMAND, input, ...options } = {}) {
  const child = spawn(process.execPath, [command, "view", ...words], options);
  const closed = once(child, "close");
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  child.stdin.end(input);
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), closed]);
  const url = /http\S+/.exec(line)?.[0];
  if (!url) throw new Error(`hpx view gave no address: ${stderr}`);
  return {
    url,
    stderr: () => stderr,
    async stop(signal = "SIGINT") {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}

/** Unlike fetch, it sends the path and the Host header just as they are given. */
export async function ask(url, path, options = {}) {
  const [response] = await once(request(url, { path, agent: false, ...options }).end(), "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    body: Buffer.concat(await response.toArray()),
  };
}
