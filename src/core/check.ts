import { ParameterError } from "./errors.ts";
import { oneOf, shown } from "./text.ts";

export function checkWhole(name: string, value: unknown, least: number, most: number = Infinity): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least && value <= most)
    return value;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new ParameterError(`${name} must be a whole number ${range}, got ${shown(value)}`);
}

export function checkFinite(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new ParameterError(`${name} must be a finite number, got ${shown(value)}`);
}

/** Matches in any letter case, and returns the choice as it is spelled in `choices`. */
export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  const match = choices.find((choice) => choice.toLowerCase() === String(value).toLowerCase());
  if (match !== undefined) return match;
  throw new ParameterError(`${name} must be ${oneOf(choices)}, got ${shown(value)}`);
}

/** A misspelled option would otherwise fall back to its default without a word. */
export function checkKeys(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new ParameterError(`${owner} takes an object of options, got ${shown(options)}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue;
    throw new ParameterError(`${owner} has no option ${shown(key)}; it takes ${oneOf(known) || "none"}`, {
      code: "unknown-option",
      facts: { option: key },
    });
  }
}

export function isPowerOfTwo(value: number): boolean {
  return value >= 1 && 2 ** Math.round(Math.log2(value)) === value;
}
