// The page's end of the calls to the worker.
import type { CallName, Calls, Fault, Reply } from "../calls.ts";

/** A later call took this one's place, so there is nothing to tell the user. */
export class Stopped extends Error {}

export class Failure extends Error {
  readonly code: string | undefined;

  constructor({ message, code }: Fault) {
    super(message);
    this.code = code;
  }
}

interface Listeners<Update> {
  onUpdate?(update: Update): void;
  onProgress?(share: number): void;
}

interface Waiting extends Listeners<unknown> {
  readonly id: number;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Link {
  private readonly worker = new Worker("worker.js", { type: "module" });
  private readonly waiting = new Map<CallName, Waiting>();
  private calls = 0;
  private breakdown: Failure | undefined;

  constructor() {
    this.worker.addEventListener("message", ({ data }) => this.receive(data));
    this.worker.addEventListener("error", () => {
      this.breakdown = new Failure({ message: "the viewer's worker has failed; load the page again" });
      for (const { reject } of this.waiting.values()) reject(this.breakdown);
    });
  }

  /** Nothing more is heard of an earlier call of the same name. */
  call<Name extends CallName>(
    name: Name,
    argument: Calls[Name][0],
    listeners: Listeners<Calls[Name][1]> = {},
  ): Promise<Calls[Name][2]> {
    if (this.breakdown) return Promise.reject(this.breakdown);
    this.waiting.get(name)?.reject(new Stopped());
    const id = ++this.calls;
    this.worker.postMessage({ id, name, argument });
    return new Promise((resolve, reject) => this.waiting.set(name, { ...listeners, id, resolve, reject }));
  }

  stop(...names: CallName[]): void {
    for (const name of names) {
      const waiting = this.waiting.get(name);
      if (!waiting) continue;
      waiting.reject(new Stopped());
      this.waiting.delete(name);
      this.worker.postMessage({ stop: name });
    }
  }

  private receive(reply: Reply): void {
    const found = [...this.waiting].find(([, { id }]) => id === reply.id);
    if (!found) return;
    const [name, waiting] = found;
    if (reply.type === "update") waiting.onUpdate?.(reply.value);
    else if (reply.type === "progress") waiting.onProgress?.(reply.share);
    else {
      this.waiting.delete(name);
      if (reply.type === "result") waiting.resolve(reply.value);
      else waiting.reject(reply.type === "fault" ? new Failure(reply.fault) : new Stopped());
    }
  }
}
