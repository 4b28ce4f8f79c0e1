// An error or a warning, in a form that each front end can word for its own users.
import type { Code } from "./codes.ts";

export type Facts = Readonly<Record<string, unknown>>;

/** The library calls that a mend may point to. */
export type Call = "regrid" | "project" | "toMap" | "toImage";

/** How a front end names what its user can change: an option, a flag or a control. */
export interface Terms {
  /** An option, by its name in the library, and perhaps a value for it. */
  option(name: string, value?: string | number | boolean | Readonly<Record<string, string>>): string;
  call(name: Call): string;
}

export type Wording = string | ((terms: Terms) => string);

export interface Notice {
  readonly code: Code;
  /** The numbers and names that the message speaks of. */
  readonly facts: Facts;
  /** Worded for a caller of the library. */
  readonly message: string;
  wordedFor(terms: Terms): string;
}

/** What a piece of work has to say: what it did to the columns, and what it doubts. */
export interface Told {
  readonly notes: readonly string[];
  readonly warningDetails: readonly Notice[];
}

const LIBRARY_TERMS: Terms = {
  option: (name, value) => (value === undefined ? `the ${name} option` : `${name}: ${JSON.stringify(value)}`),
  call: (name) => `${name}()`,
};

export function notice(code: Code, wording: Wording, facts: Facts = {}): Notice {
  const wordedFor = typeof wording === "string" ? (): string => wording : wording;
  return { code, facts, message: wordedFor(LIBRARY_TERMS), wordedFor };
}

/** Each notice once, in the order of its first appearance. */
export function distinct(notices: readonly Notice[]): Notice[] {
  return [...new Map(notices.map((each) => [each.message, each])).values()];
}

export function messagesOf(notices: readonly Notice[]): string[] {
  return notices.map(({ message }) => message);
}

/** What a `Wcs` warns of, for a map or an image that is made with it. */
export function headerNotices({ warnings }: { readonly warnings: readonly string[] }): Notice[] {
  return warnings.map((warning) => notice("header", warning));
}
