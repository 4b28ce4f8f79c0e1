// The worker threads that heavy calls share. They start when work first repays them, and end when it runs out.
import { availableParallelism } from "node:os";
import { checkWhole } from "../core/check.ts";
import { type Helpers, setLender } from "../core/tasks.ts";
import { Thread } from "./thread.ts";

const MOST_THREADS = 64;
/** Each thread adds memory, and past this the caller's own share of the work sets the pace. */
const USUAL_MOST = 4;
/** Shorter work is over before a new thread is up to speed. */
const LEAST_SECONDS = 0.3;
/** The parts that a thread holds at once, so that it has work while the caller is busy with its own. */
const DEPTH = 3;
const IDLE_MILLISECONDS = 2000;

let wanted: number | undefined;
let threads: Thread[] = [];
let lastJob = 0;
let openJobs = 0;
let idleTimer: NodeJS.Timeout | undefined;

/** How many threads heavy calls may use, the caller's included. With no count: one a core, up to 4. */
export function setThreads(count?: number): void {
  wanted = count === undefined ? undefined : Math.min(checkWhole("threads", count, 1), MOST_THREADS);
}

function helperCount(): number {
  return (wanted ?? Math.min(USUAL_MOST, availableParallelism())) - 1;
}

/** For tests: even the smallest work is shared, and a thread's failure is told. */
function isEager(): boolean {
  return Boolean(process.env.HPX_EAGER_THREADS);
}

function wouldLend(seconds: number): boolean {
  return helperCount() > 0 && seconds > (isEager() ? 0 : LEAST_SECONDS);
}

/** Fewer if the system, or a bundler that left the worker's file behind, allows no more. */
function readyThreads(): Thread[] {
  clearTimeout(idleTimer);
  threads = threads.filter(({ isAlive }) => isAlive);
  try {
    while (threads.length < helperCount()) threads.push(new Thread());
  } catch (error) {
    if (isEager()) throw error;
  }
  return threads.slice(0, helperCount());
}

function stopThreads(): void {
  for (const thread of threads.splice(0)) thread.stop();
}

class Job implements Helpers {
  readonly count: number;
  private readonly job: number = ++lastJob;
  private readonly lent: readonly Thread[] = readyThreads();
  private readonly failed: Set<Thread> = new Set();
  private readonly asked: Set<Promise<unknown>> = new Set();

  constructor(task: string, setup: unknown) {
    this.count = this.lent.length;
    for (const thread of this.lent) thread.tell({ type: "start", job: this.job, task, setup });
    openJobs++;
  }

  offer(part: unknown): Promise<unknown> | undefined {
    const [thread] = this.lent
      .filter((each) => each.isAlive && each.load < DEPTH && !this.failed.has(each))
      .sort((a, b) => a.load - b.load);
    if (!thread) return undefined;
    const asked = thread.ask({ type: "part", job: this.job, part });
    this.asked.add(asked);
    return asked.then((answer) => {
      this.asked.delete(asked);
      if ("result" in answer) return answer.result;
      this.failed.add(thread);
      if (isEager()) process.emitWarning(`a thread failed: ${answer.failure}`);
      throw new Error(answer.failure);
    });
  }

  collect(): void {
    for (const thread of this.lent) thread.collect();
  }

  async release(): Promise<void> {
    for (const thread of this.lent) thread.tell({ type: "end", job: this.job });
    await Promise.all(this.asked);
    if (--openJobs === 0) idleTimer = setTimeout(stopThreads, IDLE_MILLISECONDS).unref();
  }
}

/** Lets the library's tasks use the pool. No thread is started yet. */
export function lendThreads(): void {
  setLender({ wouldLend, lend: (task, setup) => new Job(task, setup) });
}
