// YAML from a user's file, as nested Maps and arrays.

import { DataError } from "../../core/errors.ts";

const MOST_ALIASES = 10_000;

/** Mappings, ordered or not, become Maps. Tags that name Python classes are passed over. */
export async function parseYaml(text: string, what: string): Promise<unknown> {
  const { parse } = await import("yaml");
  try {
    return parse(text, { mapAsMap: true, logLevel: "error", uniqueKeys: false, maxAliasCount: MOST_ALIASES });
  } catch (cause) {
    throw new DataError(`${what} is not valid YAML: ${String(cause).split("\n")[0]}`, {
      cause,
      code: "header",
    });
  }
}

/** What lies at this path of keys, if anything. */
export function at(node: unknown, ...keys: string[]): unknown {
  return keys.reduce((parent, key) => (parent instanceof Map ? parent.get(key) : undefined), node);
}

export function textAt(node: unknown, ...keys: string[]): string | undefined {
  const value = at(node, ...keys);
  return value === undefined || value === null || typeof value === "object" ? undefined : String(value);
}
