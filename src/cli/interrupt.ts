const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

const controller = new AbortController();

/** Work that is given a signal lets the event loop turn, and only then is Ctrl-C heard. */
export const interrupted: AbortSignal = controller.signal;

/** Leaving through exit() lets unfinished outputs be removed. */
export function exitWhenInterrupted(): void {
  for (const [name, number] of Object.entries(SIGNAL_NUMBERS)) {
    process.on(name, () => {
      controller.abort();
      process.exit(128 + number);
    });
  }
}

/** For work that writes nothing, and may not let the event loop turn: the system itself ends the process. */
export async function killable<T>(work: () => Promise<T>): Promise<T> {
  for (const name of Object.keys(SIGNAL_NUMBERS)) process.removeAllListeners(name);
  try {
    return await work();
  } finally {
    exitWhenInterrupted();
  }
}
