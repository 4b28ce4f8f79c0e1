// Requests: redirects, stalls, aborts and bounded retries.
import { DataError, ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { addressName } from "./address.ts";
import { CUT_SHORT, fetchFailure, networkError, Setback, statusSetback } from "./http-errors.ts";
import type { Scratch } from "./source.ts";

export interface HttpOptions {
  /** Stops the opening, and every later read. */
  signal?: AbortSignal;
  /** Where bytes are kept that do not fit in memory. */
  scratch?: Scratch;
  /** Milliseconds without a byte after which a request is dropped. 30,000 if left out. */
  stallTimeout?: number;
  /** @internal Milliseconds before the first retry. Each further one waits twice as long. */
  retryDelay?: number;
  /** @internal The most milliseconds that Retry-After is obeyed for. */
  longestDelay?: number;
}

const MOST_TRIES = 5;
const MOST_STALLS = 2;
/** As many as a browser opens to one host. */
const MOST_AT_ONCE = 6;
const LONGEST_TIMER = 2 ** 31 - 1;

/** One request and its answer. Every wait in it ends on a stall or an abort. */
export class Exchange {
  /** Set by whoever keeps bytes from it, so that a later failure starts the count of tries again. */
  advanced = false;
  private readonly name: string;
  private readonly stallTimeout: number;
  private readonly controller: AbortController = new AbortController();
  private reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  private interrupt: ((reason: unknown) => void) | undefined;

  constructor(name: string, stallTimeout: number) {
    this.name = name;
    this.stallTimeout = stallTimeout;
  }

  async send(url: URL, init: RequestInit): Promise<Response> {
    this.dropBody();
    const sent = fetch(url, { ...init, signal: this.controller.signal }).catch((error): never => {
      throw fetchFailure(this.name, error);
    });
    const response = this.adopt(await this.watch(sent));
    const setback = statusSetback(response);
    if (setback) throw setback;
    return response;
  }

  adopt(response: Response): Response {
    this.reader = response.body?.getReader();
    return response;
  }

  /** The next piece of the body, or undefined at its end. */
  async next(): Promise<Uint8Array | undefined> {
    if (!this.reader) return undefined;
    const piece = this.reader.read().catch((): never => {
      throw new Setback(CUT_SHORT);
    });
    const { value } = await this.watch(piece);
    if (!value) this.reader = undefined;
    return value;
  }

  pause(milliseconds: number): Promise<void> {
    return this.timed(milliseconds, (resolve) => resolve());
  }

  /** Frees the socket, and fails whatever waits on it with `reason`. */
  end(reason?: unknown): void {
    this.interrupt?.(reason);
    this.dropBody();
    this.controller.abort(reason);
  }

  private dropBody(): void {
    this.reader?.cancel().catch(() => undefined);
    this.reader = undefined;
  }

  private watch<T>(work: Promise<T>): Promise<T> {
    const reason = `the server sent nothing for ${this.stallTimeout / 1000} s`;
    return this.timed(this.stallTimeout, (_, reject) => reject(new Setback(reason, { stalled: true })), work);
  }

  private timed<T>(
    milliseconds: number,
    expire: (resolve: (value: T) => void, reject: (reason: unknown) => void) => void,
    work?: Promise<T>,
  ): Promise<T> {
    let timer: ReturnType<typeof setTimeout>;
    return new Promise<T>((resolve, reject) => {
      work?.then(resolve, reject);
      this.controller.signal.throwIfAborted();
      this.interrupt = reject;
      timer = setTimeout(expire, Math.min(milliseconds, LONGEST_TIMER), resolve, reject);
    }).finally(() => clearTimeout(timer));
  }
}

/** Runs the exchanges of one file or folder, a few at a time. */
export class Client {
  readonly options: HttpOptions;
  private readonly running: Set<Exchange> = new Set();
  private readonly waiting: (() => void)[] = [];
  private free: number = MOST_AT_ONCE;
  private closed: DataError | undefined;

  constructor(options: HttpOptions) {
    const { stallTimeout = 1 } = options;
    if (!(stallTimeout > 0))
      throw new ParameterError(
        `stallTimeout must be a positive number of milliseconds, got ${shown(stallTimeout)}`,
      );
    this.options = options;
  }

  checkOpen(): void {
    this.options.signal?.throwIfAborted();
    if (this.closed) throw this.closed;
  }

  close(name: string): void {
    this.closed ??= new DataError(`${name} has been closed`, { facts: { input: name } });
    for (const exchange of this.running) exchange.end(this.closed);
  }

  /** Runs `work` until it gets through without a setback. */
  async retry<T>(
    name: string,
    work: (exchange: Exchange) => Promise<T>,
    most: number = MOST_TRIES,
  ): Promise<T> {
    const { retryDelay = 250, longestDelay = 30_000 } = this.options;
    await this.takeTurn();
    try {
      for (let tries = 1, stalls = 0; ; tries++) {
        const exchange = this.exchange(name);
        try {
          return await this.run(exchange, work);
        } catch (error) {
          if (!(error instanceof Setback)) throw error;
          if (exchange.advanced) tries = stalls = 0;
          if (error.stalled) stalls++;
          if (tries >= most || stalls >= MOST_STALLS)
            throw networkError(
              name,
              tries > 1 ? `${error.reason}, in ${tries} tries` : error.reason,
              error.status,
            );
          const delay = Math.min(Math.max(error.wait, retryDelay * 2 ** (tries - 1)), longestDelay);
          if (tries > 0) await this.run(this.exchange(name), (idle) => idle.pause(delay));
        }
      }
    } finally {
      this.passTurn();
    }
  }

  private exchange(name: string): Exchange {
    return new Exchange(name, this.options.stallTimeout ?? 30_000);
  }

  private async run<T>(exchange: Exchange, work: (exchange: Exchange) => Promise<T>): Promise<T> {
    this.checkOpen();
    const { signal } = this.options;
    const abort = (): void => exchange.end(signal?.reason);
    signal?.addEventListener("abort", abort);
    this.running.add(exchange);
    try {
      return await work(exchange);
    } finally {
      signal?.removeEventListener("abort", abort);
      this.running.delete(exchange);
      exchange.end();
    }
  }

  private takeTurn(): Promise<void> | void {
    if (this.free === 0) return new Promise((resolve) => this.waiting.push(resolve));
    this.free--;
  }

  private passTurn(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.free++;
  }
}

export function checkScheme(url: URL): void {
  if (url.protocol !== "http:" && url.protocol !== "https:")
    throw new ParameterError(`only http and https URLs can be opened, not ${shown(url.protocol)}`);
}

/** The bytes that a URL's percent signs stand for, one to a character. */
function unescaped(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Where a file is. `fetch` follows redirects, only ever to http and https; later requests skip them. */
export class Address {
  readonly name: string;
  private readonly given: URL;
  private readonly login: string | undefined;
  private final: URL | undefined;

  constructor(url: URL) {
    checkScheme(url);
    this.name = addressName(url);
    this.given = new URL(url);
    // fetch refuses a URL that holds credentials.
    this.given.username = this.given.password = "";
    if (url.username || url.password)
      this.login = `Basic ${btoa(unescaped(`${url.username}:${url.password}`))}`;
  }

  /** Sends no conditional header, since that would cost a preflight that many servers fail. */
  async get(exchange: Exchange, range?: string): Promise<Response> {
    if (this.final) {
      const direct = await this.send(exchange, this.final, range).catch((error): never => {
        this.final = undefined;
        throw error;
      });
      if (direct.ok) return direct;
      // A signed address expires and a mirror fails, so after any trouble the given one is asked again.
      this.final = undefined;
    }
    const response = await this.send(exchange, this.given, range);
    if (response.ok && response.redirected) this.final = new URL(response.url);
    return response;
  }

  private send(exchange: Exchange, url: URL, range: string | undefined): Promise<Response> {
    const headers: Record<string, string> = {};
    if (range) headers.range = `bytes=${range}`;
    if (this.login && url.origin === this.given.origin) headers.authorization = this.login;
    // A browser's cache could hold parts of an older file.
    return exchange.send(url, { headers, cache: range ? "no-store" : "default" });
  }
}
