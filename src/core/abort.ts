// Stopping long work. A timer or a click can abort it only if the work gives the event loop a turn.
import { ParameterError } from "./errors.ts";
import { shown } from "./text.ts";

export interface AbortOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const MILLISECONDS_BETWEEN_TURNS = 10;
let lastTurn = 0;

/** Not `setTimeout`, which browsers delay, and by a second in a hidden tab. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

export function checkSignal(signal: AbortSignal): void {
  if (typeof signal.throwIfAborted !== "function")
    throw new ParameterError(`signal must be an AbortSignal, got ${shown(signal)}`);
  signal.throwIfAborted();
}

/** Whether `pause` would do anything. Work in very short steps can spare itself the promise. */
export function isPauseDue(signal: AbortSignal): boolean {
  return signal.aborted || performance.now() - lastTurn >= MILLISECONDS_BETWEEN_TURNS;
}

/** A place at which work may stop. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  if (!signal) return;
  checkSignal(signal);
  if (!isPauseDue(signal)) return;
  await nextTurn();
  lastTurn = performance.now();
  signal.throwIfAborted();
}

/** Work that yields wherever it may stop. */
export type Steps<T = void> = Generator<void, T, void>;

function runSteps<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export async function runPausing<T>(steps: Steps<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return runSteps(steps);
  for (;;) {
    await pause(signal);
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Waits for `work` to end either way, or for the signal. */
function endOf(work: Promise<unknown>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      signal?.removeEventListener("abort", end);
      resolve();
    };
    signal?.addEventListener("abort", end);
    work.then(end, end);
  });
}

/** Work that is done once for all who ask. If the one who began it aborts, the next begins it again. */
export class SharedWork<T> {
  private running: Promise<T> | undefined;
  private ended: Promise<T> | undefined;

  async result(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    while (this.running) {
      signal?.throwIfAborted();
      await endOf(this.running, signal);
    }
    if (this.ended) return this.ended;
    const running = work();
    this.running = running;
    try {
      await running;
      this.ended = running;
    } catch {
      if (!signal?.aborted) this.ended = running;
    }
    this.running = undefined;
    return running;
  }
}
