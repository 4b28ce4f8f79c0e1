import { closeSync, openSync, readSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { hasScheme } from "../bytes/address.ts";
import { isGzip } from "../bytes/gzip.ts";
import { readBytes } from "../bytes/source.ts";
import type { Progress } from "../core/progress.ts";
import type { FilePlan } from "../fits/write.ts";
import { FileStore, temporaryFile } from "../node/file.ts";
import { writeWhole } from "../node/output.ts";
import { print } from "./files.ts";
import { claims, helping, threadCount, withHelpers } from "./threads.ts";

export interface OutputFlags {
  force?: boolean;
  threads?: number;
}

const PIPE_BYTES = 2 ** 20;
/** Below this, starting a thread costs more than it saves. */
const SHARED_BYTES = { moves: 2 ** 26, computes: 2 ** 24 };

/** A pipe can be read only once, and each helper would fetch a URL or inflate a gzip file again. */
export function canReopen(inputs: readonly string[]): boolean {
  return inputs.every((input) => {
    if (input === "-" || hasScheme(input)) return false;
    if (!statSync(input).isFile()) return statSync(input).isDirectory();
    const [descriptor, start] = [openSync(input, "r"), new Uint8Array(2)];
    readSync(descriptor, start);
    closeSync(descriptor);
    return !isGzip(start);
  });
}

/** Stdout, too, gets the file only once it is whole. */
export async function writeOutput(
  path: string,
  plan: FilePlan,
  inputs: readonly string[],
  flags: OutputFlags,
  progress?: Progress,
): Promise<void> {
  if (helping)
    return plan.writeTo(new FileStore(helping.descriptor as number, path, true), { claim: claims(helping) });
  const threads =
    plan.sharing && plan.size >= SHARED_BYTES[plan.sharing] && canReopen(inputs)
      ? threadCount(flags.threads, plan.sharing === "computes")
      : 1;
  const fill = (store: FileStore): Promise<void> =>
    withHelpers(threads, store.descriptor, (claim) => plan.writeTo(store, { progress, claim }));
  if (path !== "-") return writeWhole(path, plan.size, Boolean(flags.force), fill);
  const store = temporaryFile();
  store.reserve(plan.size, tmpdir());
  await fill(store);
  for (let offset = 0; offset < store.size; offset += PIPE_BYTES)
    await print(await readBytes(store, offset, PIPE_BYTES));
  store.close();
}
