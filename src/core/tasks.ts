// Heavy work in parts, which any thread may do. Node lends the threads; elsewhere the caller's does every part.
import { type AbortOptions, pause } from "./abort.ts";

export type PartWorker<Part, Result> = (part: Part) => Result | Promise<Result>;

/**
 * Setups, parts and results are copied between threads, apart from shared memory. A part must give the same
 * result on any thread, and may be done twice.
 */
export interface Task<Setup, Part, Result> {
  /** Its name in `node/tasks.ts`. */
  readonly name: string;
  /** Runs once on each thread that takes a part. */
  start(setup: Setup): PartWorker<Part, Result> | Promise<PartWorker<Part, Result>>;
}

/** Other threads, lent for one task. */
export interface Helpers {
  readonly count: number;
  /** Undefined if they all have enough to do. The promise rejects if the part fails, for whatever reason. */
  offer(part: unknown): Promise<unknown> | undefined;
  /** Takes in the results that are ready. */
  collect(): void;
  /** Settles once none of them is at work on this task. */
  release(): Promise<void>;
}

export interface Lender {
  /** Whether work of about this many seconds would get helpers. */
  wouldLend(seconds: number): boolean;
  lend(task: string, setup: unknown): Helpers;
}

export interface TaskOptions extends AbortOptions {
  /** About how long one thread would take over all the parts. 0 keeps the work on this thread. */
  readonly seconds: number;
}

/** How many results may wait for an earlier one, for each thread. */
const AHEAD = 4;

let lender: Lender | undefined;

export function setLender(given: Lender): void {
  lender = given;
}

/** Whether work of about this many seconds would be shared, and so is worth putting in shared memory. */
export function isShared(seconds: number): boolean {
  return lender?.wouldLend(seconds) ?? false;
}

/** Zeros that every thread of a task sees. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  return lender ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

/** A part on its way. It has no `outcome` while a helper holds it. */
interface Slot<Part, Result> {
  readonly part: Part;
  outcome?: { result: Result } | "failed";
  settled?: Promise<void>;
}

function lentSlot<Part, Result>(part: Part, lent: Promise<unknown>): Slot<Part, Result> {
  const slot: Slot<Part, Result> = { part };
  slot.settled = lent.then(
    (result) => {
      slot.outcome = { result: result as Result };
    },
    () => {
      slot.outcome = "failed";
    },
  );
  return slot;
}

/** The result of each part, in the parts' order. Neither a part nor a result may be reused for the next. */
export async function* resultsOf<Setup, Part, Result>(
  task: Task<Setup, Part, Result>,
  setup: Setup,
  parts: Iterable<Part> | AsyncIterable<Part>,
  { seconds, signal }: TaskOptions,
): AsyncGenerator<Result> {
  const helpers = isShared(seconds) ? lender?.lend(task.name, setup) : undefined;
  const room = helpers ? AHEAD * (helpers.count + 1) : 1;
  const slots: Slot<Part, Result>[] = [];
  try {
    const work = await task.start(setup);
    const takeFirst = async (): Promise<Result> => {
      const slot = slots.shift() as Slot<Part, Result>;
      await slot.settled;
      await pause(signal);
      // A part that failed is done again here, where its error has its class and its wording.
      return typeof slot.outcome === "object" ? slot.outcome.result : work(slot.part);
    };
    for await (const part of parts) {
      await pause(signal);
      helpers?.collect();
      const lent = helpers?.offer(part);
      slots.push(lent ? lentSlot(part, lent) : { part, outcome: { result: await work(part) } });
      while (slots.length >= room || slots[0]?.outcome) yield await takeFirst();
    }
    while (slots.length > 0) yield await takeFirst();
  } finally {
    await helpers?.release();
  }
}
