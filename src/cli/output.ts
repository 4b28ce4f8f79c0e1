import { tmpdir } from "node:os";
import { readBytes } from "../bytes/source.ts";
import type { Progress } from "../core/progress.ts";
import type { FilePlan } from "../fits/write.ts";
import { type FileStore, temporaryFile } from "../node/file.ts";
import { writeWhole } from "../node/output.ts";
import { print } from "./files.ts";
import { interrupted } from "./interrupt.ts";

const PIPE_BYTES = 2 ** 20;

/** Stdout, too, gets the file only once it is whole. */
export async function writeOutput(
  path: string,
  plan: FilePlan,
  force: boolean | undefined,
  progress?: Progress,
): Promise<void> {
  const fill = (store: FileStore): Promise<void> => plan.writeTo(store, { progress, signal: interrupted });
  if (path !== "-") return writeWhole(path, plan.size, Boolean(force), fill);
  const store = temporaryFile();
  store.reserve(plan.size, tmpdir());
  await fill(store);
  for (let offset = 0; offset < store.size; offset += PIPE_BYTES)
    await print(await readBytes(store, offset, PIPE_BYTES));
  store.close();
}
