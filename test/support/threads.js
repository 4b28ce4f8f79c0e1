import { setThreads } from "fits-hpx/node";
import { onTestFinished, vi } from "vitest";

/** Until the test ends, even small jobs go to threads. Gives a spy on the warning that a failed thread makes. */
export function useEagerThreads() {
  vi.stubEnv("HPX_EAGER_THREADS", "1");
  const warned = vi.spyOn(process, "emitWarning");
  onTestFinished(() => {
    vi.unstubAllEnvs();
    warned.mockRestore();
    setThreads();
  });
  return warned;
}
