import type { Code } from "./codes.ts";
import { type Facts, type Notice, notice, type Terms, type Wording } from "./notice.ts";
import { printable } from "./text.ts";

export interface HpxErrorOptions {
  cause?: unknown;
  code?: Code;
  facts?: Facts;
}

/** The base of every error that this library throws on purpose. Its message is one printable line. */
export class HpxError extends Error implements Notice {
  override name = "HpxError";
  readonly code: Code;
  readonly facts: Facts;
  declare private readonly told: Notice;

  constructor(wording: Wording, options: HpxErrorOptions = {}) {
    const told = notice(options.code ?? "bad-data", wording, options.facts);
    super(printable(told.message), options);
    this.code = told.code;
    this.facts = told.facts;
    // Not enumerable, so that a printed error shows only its code and facts.
    Object.defineProperty(this, "told", { value: told });
  }

  wordedFor(terms: Terms): string {
    return printable(this.told.wordedFor(terms));
  }
}

/** A file or header is wrong, or cannot be read or written. The command exits with 1. */
export class DataError extends HpxError {
  override name = "DataError";
}

/** An argument or option is wrong. The command exits with 2. */
export class ParameterError extends HpxError {
  override name = "ParameterError";

  constructor(wording: Wording, options: HpxErrorOptions = {}) {
    super(wording, { ...options, code: options.code ?? "bad-parameter" });
  }
}

/** Runs `make` on values that came from a file, where a bad parameter is bad data. */
export function fromFile<T>(context: string, make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (error instanceof ParameterError)
      throw new DataError((terms) => `${context}: ${error.wordedFor(terms)}`);
    throw error;
  }
}

/** Runs `work`, and names the input in any complaint about data that does not name one yet. */
export async function about<T>(input: string, work: () => Promise<T> | T): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!input || !(error instanceof DataError) || error.facts.input !== undefined) throw error;
    const facts = { ...error.facts, input };
    throw new DataError((terms) => `${input}: ${error.wordedFor(terms)}`, {
      cause: error,
      code: error.code,
      facts,
    });
  }
}
