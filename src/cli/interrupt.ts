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
