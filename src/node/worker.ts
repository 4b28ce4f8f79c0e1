// A worker thread of the pool. It does the parts that it is sent, in turn.
import { type MessagePort, workerData } from "node:worker_threads";
import type { PartWorker } from "../core/tasks.ts";
import { TASKS } from "./tasks.ts";

export type Order =
  | { readonly type: "start"; readonly job: number; readonly task: string; readonly setup: unknown }
  | { readonly type: "part"; readonly job: number; readonly part: unknown }
  | { readonly type: "end"; readonly job: number };

/** The answer to a part. */
export type Answer = { readonly result: unknown } | { readonly failure: string };

const port: MessagePort = workerData.port;
const jobs = new Map<number, Promise<PartWorker<never, unknown>>>();

async function started(task: string, setup: unknown): Promise<PartWorker<never, unknown>> {
  return (await TASKS[task]()).start(setup as never);
}

async function obey(order: Order): Promise<void> {
  if (order.type === "end") jobs.delete(order.job);
  else if (order.type === "start") {
    const job = started(order.task, order.setup);
    // Its failure is told with the first part.
    job.catch(() => undefined);
    jobs.set(order.job, job);
  } else {
    try {
      const work = await jobs.get(order.job);
      port.postMessage({ result: await work?.(order.part as never) } satisfies Answer);
    } catch (error) {
      port.postMessage({ failure: String((error as Error).stack ?? error) } satisfies Answer);
    }
  }
}

let queue = Promise.resolve();
port.on("message", (order: Order) => {
  queue = queue.then(() => obey(order));
});
