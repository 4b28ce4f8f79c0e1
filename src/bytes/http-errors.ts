// What can go wrong with a request, in words, and whether another try may help.
import { DataError } from "../core/errors.ts";

/** A failure that may pass. It never leaves the retry loop, which reports `reason` when it gives up. */
export class Setback {
  readonly reason: string;
  readonly stalled: boolean;
  /** Milliseconds that the server asked us to wait. */
  readonly wait: number;
  readonly status: number | undefined;

  constructor(reason: string, { stalled = false, wait = 0, status }: Partial<Omit<Setback, "reason">> = {}) {
    this.reason = reason;
    this.stalled = stalled;
    this.wait = wait;
    this.status = status;
  }
}

export const CUT_SHORT: string = "the connection was cut short";
export const UNEXPLAINED: string = "the network failed, or the server does not let this page read it (CORS)";

export function networkError(name: string, reason: string, status?: number): DataError {
  return new DataError(`cannot read ${name}: ${reason}`, {
    code: "network",
    facts: status ? { input: name, status } : { input: name },
  });
}

export function changedError(name: string): DataError {
  return new DataError(`${name} changed on the server while it was being read; open it again`, {
    code: "source-changed",
    facts: { input: name },
  });
}

export function isAbsent(status: number): boolean {
  return status === 404 || status === 410;
}

const STATUS_REASONS: Record<number, string> = {
  401: "the server wants a login",
  403: "the server refuses access",
  429: "the server has had too many requests",
};

function statusReason(status: number): string {
  const reason = STATUS_REASONS[status] ?? (status >= 500 ? "the server failed" : "the server sent no file");
  return `${reason} (HTTP ${status})`;
}

export function statusError(name: string, status: number): DataError {
  if (isAbsent(status))
    return new DataError(`cannot open ${name}: the server has no such file (HTTP ${status})`, {
      code: "not-found",
      facts: { input: name, status },
    });
  return networkError(name, statusReason(status), status);
}

/** Retry-After is a count of seconds or a date (RFC 9110, 10.2.3). */
export function statusSetback({ status, headers }: Response): Setback | undefined {
  if (status !== 408 && status !== 429 && (status < 500 || status === 501)) return undefined;
  const after = headers.get("retry-after") ?? "";
  const wait = /^\d+$/.test(after) ? 1000 * Number(after) : Date.parse(after) - Date.now();
  return new Setback(statusReason(status), { wait: wait || 0, status });
}

const PASSING_REASONS: Record<string, string> = {
  EAI_AGAIN: "the name server does not answer",
  ECONNREFUSED: "the server refuses the connection",
  ECONNRESET: CUT_SHORT,
  EPIPE: CUT_SHORT,
  ETIMEDOUT: "the server does not answer",
  UND_ERR_CONNECT_TIMEOUT: "the server does not answer",
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: CUT_SHORT,
  UND_ERR_SOCKET: CUT_SHORT,
};

/** Why `fetch` rejected. Node gives a cause; a browser hides it, so there every failure may pass. */
export function fetchFailure(name: string, error: unknown): Setback | DataError {
  const cause = (error as Error | undefined)?.cause as { code?: string; message?: string } | undefined;
  if (!cause) return new Setback(UNEXPLAINED);
  const { code = "", message = "" } = cause;
  if (code in PASSING_REASONS) return new Setback(PASSING_REASONS[code]);
  if (code === "ENOTFOUND") return networkError(name, "there is no such host");
  return networkError(name, `the request failed (${message.trim() || code})`);
}
