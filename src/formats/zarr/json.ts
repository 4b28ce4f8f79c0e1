// JSON as Python has it: with NaN and Infinity, and with integers of 64 bits.
import { DataError } from "../../core/errors.ts";

export type Json = Record<string, unknown>;

/** Starts a string that stands for such a number while JSON's own functions are at work. */
const MARK = "\0number:";
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|-?\d[\d.eE+-]*/g;
const ODD_NUMBER = /^(NaN|-?Infinity|-?\d{16,20})$/;

export function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An empty one for anything else. */
export function objectOf(value: unknown): Json {
  return isObject(value) ? value : {};
}

function revive(_: string, value: unknown): unknown {
  if (typeof value !== "string" || !value.startsWith(MARK)) return value;
  const text = value.slice(MARK.length);
  return /\d/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);
}

export function parseJson(name: string, text: string): Json {
  try {
    const marked = text.replace(STRING_OR_NUMBER, (token) =>
      ODD_NUMBER.test(token) ? JSON.stringify(MARK + token) : token,
    );
    const value = JSON.parse(marked, revive);
    if (isObject(value)) return value;
  } catch {
    // The engine's own words would quote the marked text.
  }
  throw new DataError(`the Zarr metadata in ${name} is damaged: it is not a JSON object`);
}

export function formatJson(document: Json): string {
  const isOdd = (value: unknown): boolean =>
    typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value));
  const text = JSON.stringify(document, (_, value) => (isOdd(value) ? MARK + value : value));
  return text.replace(/"\\u0000number:([\w-]+)"/g, "$1");
}
