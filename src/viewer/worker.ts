// Everything that reads data. The page only moves what it has been sent.
import { HpxError } from "../core/errors.ts";
import type { CallName, Fault, Reply, Request } from "./calls.ts";
import { type Call, Session } from "./work/session.ts";
import { TERMS } from "./work/terms.ts";

const session = new Session();
const running = new Map<CallName, AbortController>();

function reply(message: Reply): void {
  postMessage(message);
}

function faultOf(error: unknown): Fault {
  if (error instanceof HpxError) return { message: error.wordedFor(TERMS), code: error.code };
  return { message: error instanceof Error ? error.message : String(error) };
}

async function answer(id: number, name: CallName, argument: unknown): Promise<void> {
  const controller = new AbortController();
  running.get(name)?.abort();
  running.set(name, controller);
  const { signal } = controller;
  const call: Call<unknown> = {
    signal,
    send: (value) => signal.aborted || reply({ id, type: "update", value }),
    progress: (share) => reply({ id, type: "progress", share }),
  };
  try {
    reply({ id, type: "result", value: await session[name](argument as never, call) });
  } catch (error) {
    reply(signal.aborted ? { id, type: "stopped" } : { id, type: "fault", fault: faultOf(error) });
  }
  // What a call has opened may still listen to its signal, which must therefore never fire from now on.
  if (running.get(name) === controller) running.delete(name);
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if ("stop" in data) running.get(data.stop)?.abort();
  else answer(data.id, data.name, data.argument);
});
