import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { addressName, isAddress } from "../bytes/address.ts";
import { Place } from "../bytes/place.ts";
import { ParameterError } from "../core/errors.ts";
import { type OpenMapOptions, readingOptions } from "../formats/format.ts";
import { pathOf, reached, spool } from "../node/input.ts";
import { checkOutput } from "../node/output.ts";
import { namesShape } from "../region/text/recognize.ts";
import { interrupted } from "./interrupt.ts";
import { say, warn } from "./messages.ts";

export function nameOf(input: string): string {
  return input === "-" ? "stdin" : isAddress(input) ? addressName(input) : input;
}

export async function placeNamed(input: string): Promise<Place> {
  if (input !== "-") return (await reached(input)) as Place;
  if (process.stdin.isTTY) throw new ParameterError("- means stdin, but nothing is piped in");
  return new Place("stdin", await spool(process.stdin, "stdin"));
}

/** A shape in words is left for the library. */
export async function regionNamed(word: string): Promise<string | Place> {
  if (namesShape(word)) return word;
  if (/^[a-z]{2,}:[^/\\]/i.test(word) && !existsSync(word))
    throw new ParameterError(`${word} is neither a file nor a shape: disc, box, ellipse, strip or polygon`, {
      code: "bad-shape",
    });
  return placeNamed(word);
}

/** The flags that say how an input is read. */
export function readingOf(flags: OpenMapOptions): OpenMapOptions {
  return { ...readingOptions(flags), signal: interrupted, onReadWarning: (warning) => warn([warning]) };
}

/** Refuses a bad output before any work is done. */
export function checkTarget(output: string, inputs: readonly string[], force: boolean | undefined): void {
  if (output === "-") {
    if (process.stdout.isTTY)
      throw new ParameterError("- means stdout, which is a terminal; redirect it, or name a file");
    return;
  }
  const identity = (path: string): string => {
    const local = pathOf(path) ?? "";
    const stats = existsSync(local) && statSync(local, { bigint: true });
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
