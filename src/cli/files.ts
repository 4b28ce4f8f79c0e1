import { once } from "node:events";
import { statSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import type { ByteSource } from "../bytes/source.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { openSource, spool } from "../node/input.ts";
import { checkOutput } from "../node/output.ts";
import { say } from "./messages.ts";

/** Runs `work`, and names the file in any complaint about its data. */
export async function about<T>(path: string, work: () => Promise<T> | T): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof DataError) || error.cause || error.message.includes(`${path}:`)) throw error;
    throw new DataError(`${path === "-" ? "stdin" : path}: ${error.message}`, { cause: error });
  }
}

export function openInput(path: string): Promise<ByteSource> {
  if (path !== "-") return openSource(path);
  if (process.stdin.isTTY) throw new ParameterError("- means stdin, but nothing is piped in");
  return spool(process.stdin, "stdin");
}

/** Refuses a bad output before any work is done. */
export function checkTarget(output: string, inputs: readonly string[], force: boolean | undefined): void {
  if (!isMainThread) return;
  if (output === "-") {
    if (process.stdout.isTTY)
      throw new ParameterError("- means stdout, which is a terminal; redirect it, or name a file");
    return;
  }
  const identity = (path: string): string => {
    const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
    return stats ? `${stats.dev}:${stats.ino}` : `missing ${path}`;
  };
  checkOutput(output, true);
  if (inputs.some((input) => identity(input) === identity(output)))
    throw new ParameterError(`${output} is an input; name another output`);
  checkOutput(output, Boolean(force));
}

function stdoutFailed(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may stop early.
  if (error.code !== "EPIPE") say(`cannot write to stdout: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
}

export async function print(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.listeners("error").includes(stdoutFailed)) process.stdout.on("error", stdoutFailed);
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}
