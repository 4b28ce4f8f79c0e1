// A transform is a series of stages. The parts of one stage may be done on any threads, but all before the next stage.
import { pause } from "../core/abort.ts";
import { isShared, resultsOf, sharedBuffer, type Task } from "../core/tasks.ts";

/** A task whose parts leave their results in arrays that they are given, and that can be done without waiting. */
export interface StageTask<Setup, Part> extends Task<Setup, Part, void> {
  start(setup: Setup): (part: Part) => void;
}

/** A part, and what the caller's thread does with its results. */
export type Errand<Part> = readonly [part: Part, finish: () => void];

/** The setup and the parts must be those of the task. */
export interface Stage {
  readonly task: StageTask<never, never>;
  readonly setup: unknown;
  readonly errands: Iterable<Errand<unknown>>;
  readonly space: Workspace;
}

/** In place of a stage, it may yield only that the work can be stopped here. */
export type Stages<T = void> = Generator<Stage | undefined, T, void>;

/**
 * A thread lets go of shared memory only when it next collects its garbage, which may be never. So one transform's
 * buffers are kept for the next, about as long as idle threads are.
 */
const sharedSpares = new Map<number, ArrayBufferLike[]>();
const KEPT_MILLISECONDS = 2000;
let keeper: ReturnType<typeof setTimeout> | undefined;

/** The arrays that a transform's parts work in. */
export class Workspace {
  /** About how long one thread would take over the whole transform; or 0 if it is not shared. */
  readonly seconds: number;
  private readonly spares: Map<number, ArrayBufferLike[]>;

  constructor(seconds: number) {
    this.seconds = isShared(seconds) ? seconds : 0;
    this.spares = this.seconds > 0 ? sharedSpares : new Map();
  }

  /** It may hold anything. */
  borrow(length: number): Float64Array {
    const bytes = 8 * 2 ** Math.ceil(Math.log2(length));
    const spare = this.spares.get(bytes)?.pop();
    return new Float64Array(
      spare ?? (this.seconds > 0 ? sharedBuffer(bytes) : new ArrayBuffer(bytes)),
      0,
      length,
    );
  }

  giveBack({ buffer }: Float64Array): void {
    if (!this.spares.get(buffer.byteLength)?.push(buffer)) this.spares.set(buffer.byteLength, [buffer]);
    if (this.seconds === 0) return;
    clearTimeout(keeper);
    keeper = setTimeout(() => sharedSpares.clear(), KEPT_MILLISECONDS);
    keeper.unref?.();
  }
}

/** On this thread, and at once. */
export function runStages<T>(stages: Stages<T>): T {
  for (let step = stages.next(); ; step = stages.next()) {
    if (step.done) return step.value;
    if (!step.value) continue;
    const { task, setup, errands } = step.value;
    const work = task.start(setup as never);
    for (const [part, finish] of errands) {
      work(part as never);
      finish();
    }
  }
}

export async function shareStages<T>(stages: Stages<T>, signal: AbortSignal | undefined): Promise<T> {
  for (let step = stages.next(); ; step = stages.next()) {
    await pause(signal);
    if (step.done) return step.value;
    if (!step.value) continue;
    const { task, setup, errands, space } = step.value;
    const finishes: (() => void)[] = [];
    function* parts(): Generator<never> {
      for (const [part, finish] of errands) {
        finishes.push(finish);
        yield part as never;
      }
    }
    for await (const _ of resultsOf(task, setup as never, parts(), { seconds: space.seconds, signal }))
      finishes.shift()?.();
  }
}
