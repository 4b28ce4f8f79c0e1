// A helper thread runs the same command line, comes to the same plan, and writes the parts that it claims.

import { availableParallelism } from "node:os";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { DataError } from "../core/errors.ts";
import { fromHelpers } from "./messages.ts";

export interface Shared {
  /** One counter: the next part that no thread has claimed. */
  readonly counter: Int32Array;
  /** The open output, if it is one file. */
  readonly descriptor?: number;
}

const MOST_THREADS = 64;

/** Set in a helper thread. */
export const helping: Shared | undefined = isMainThread ? undefined : workerData;

/** Work that only moves bytes already keeps a second core busy with its writes. */
export function threadCount(wanted: number | undefined, computes: boolean): number {
  const usual = computes
    ? Math.min(4, availableParallelism())
    : Math.min(2, Math.ceil(availableParallelism() / 2));
  return Math.min(wanted ?? usual, MOST_THREADS);
}

export function claims({ counter }: Shared): () => boolean {
  let part = 0;
  let claimed = -1;
  return (): boolean => {
    if (claimed < part) claimed = Atomics.add(counter, 0, 1);
    return claimed === part++;
  };
}

/** Runs `work` here while `count` − 1 helpers run the command too. */
export async function withHelpers(
  count: number,
  descriptor: number | undefined,
  work: (claim: () => boolean) => Promise<void>,
): Promise<void> {
  const shared: Shared = { counter: new Int32Array(new SharedArrayBuffer(4)), descriptor };
  const helpers = Array.from(
    { length: count - 1 },
    () => new Worker(process.argv[1], { argv: process.argv.slice(2), workerData: shared }),
  );
  const finished = helpers.map(
    (helper) =>
      new Promise<void>((resolve, reject) => {
        helper.on("message", (message) =>
          Array.isArray(message)
            ? fromHelpers.push(...message)
            : reject(new DataError(message, { facts: { input: "named by the helper" } })),
        );
        helper.on("error", reject).on("exit", () => resolve());
      }),
  );
  const stopOthers = (error: unknown): never => {
    Atomics.store(shared.counter, 0, 2 ** 30);
    throw error;
  };
  // Every thread has stopped writing before the output is closed or removed.
  const results = await Promise.allSettled(
    [work(claims(shared)), ...finished].map((each) => each.catch(stopOthers)),
  );
  for (const result of results) if (result.status === "rejected") throw result.reason;
}
