// YAML from a user's file, as nested Maps and arrays.

import type * as Yaml from "yaml";
import { DataError } from "../../core/errors.ts";

const MOST_TOKENS = 2 ** 19;
/** The parser recurses, and running out of stack there can end the process. */
const MOST_DEPTH = 100;
/** Each alias is looked for among all the anchors and aliases. */
const MOST_LINKS = 10_000;
const LONGEST_PROBLEM = 200;

/** What the text has too much of, if anything. */
function excessIn(text: string, { Lexer, Parser }: typeof Yaml): string | undefined {
  const parser = new Parser();
  let [tokens, links] = [0, 0];
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (++tokens > MOST_TOKENS) return `${MOST_TOKENS} words and marks`;
    if (parser.stack.length > MOST_DEPTH) return `${MOST_DEPTH} levels`;
    if (/^[&*]/.test(token) && ++links > MOST_LINKS) return `${MOST_LINKS} anchors and aliases`;
  }
  return undefined;
}

/** In place of the library's own, which compares every key with every other. */
function orderedMap({ isMap, YAMLMap }: typeof Yaml): Yaml.CollectionTag {
  return {
    tag: "tag:yaml.org,2002:omap",
    collection: "seq",
    resolve: ({ items }) =>
      Object.assign(new YAMLMap(), { items: items.flatMap((item) => (isMap(item) ? item.items : [])) }),
  };
}

/** Mappings, ordered or not, become Maps. Tags that name Python classes are passed over. */
export async function parseYaml(text: string, what: string): Promise<unknown> {
  const yaml = await import("yaml");
  const excess = excessIn(text, yaml);
  if (excess) throw new DataError(`${what} has more than ${excess}`, { code: "too-large" });
  try {
    return yaml.parse(text, {
      // These leave out merge keys. An alias then copies nothing, and the slow count of copies is not needed.
      schema: "core",
      resolveKnownTags: false,
      maxAliasCount: -1,
      customTags: [orderedMap(yaml)],
      mapAsMap: true,
      uniqueKeys: false,
      logLevel: "error",
      // Wording each of many errors would search its whole line.
      prettyErrors: false,
    });
  } catch (cause) {
    const place =
      cause instanceof yaml.YAMLError ? ` at line ${text.slice(0, cause.pos[0]).split("\n").length}` : "";
    const [problem] = (cause as Error).message.split("\n");
    throw new DataError(`${what} is not valid YAML${place}: ${problem.slice(0, LONGEST_PROBLEM)}`, {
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
