import { spawnSync } from "node:child_process";

export const CAP_BYTES = 2 ** 29;

/** Runs Node with a limit on its writable memory. It is Linux that counts mapped memory toward this limit. */
export function runCapped(args, options = {}) {
  const script = `ulimit -d ${CAP_BYTES / 1024} && exec "$@"`;
  // The time limit only ends a hang, which would otherwise stop the whole suite.
  return spawnSync("bash", ["-c", script, "bash", process.execPath, ...args], {
    encoding: "utf8",
    timeout: 110_000,
    ...options,
  });
}
