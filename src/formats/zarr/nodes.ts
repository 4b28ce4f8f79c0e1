// The groups and arrays of a store, from their own files or from consolidated metadata.
import type { Folder } from "../../bytes/folder.ts";
import { readBytes } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { byteSize, shown } from "../../core/text.ts";
import { formatJson, isObject, type Json, objectOf, parseJson } from "./json.ts";

const MOST_METADATA_BYTES = 2 ** 26;
const MOST_DEPTH = 16;
const MOST_NODES = 100_000;

export interface Node {
  /** Empty for the root. */
  readonly path: string;
  readonly version: 2 | 3;
  readonly isArray: boolean;
  /** Its zarr.json, .zarray or .zgroup. */
  readonly document: Json;
  readonly attributes: Json;
}

export function joinPath(...parts: string[]): string {
  return parts.filter(Boolean).join("/");
}

export function isInnerPath(path: string): boolean {
  return path.split("/").every((name) => !/^\.{0,2}$|[\\\0]/.test(name));
}

/** Object storage that may not be listed answers 403 for a file that is not there. */
function unlessForbidden(error: unknown): undefined {
  if (error instanceof DataError && error.facts.status === 403) return undefined;
  throw error;
}

async function documentAt(folder: Folder, path: string, mayBeForbidden = true): Promise<Json | undefined> {
  const source = await (mayBeForbidden ? folder.get(path).catch(unlessForbidden) : folder.get(path));
  if (!source) return undefined;
  try {
    if (source.size > MOST_METADATA_BYTES)
      throw new DataError(`${path} is past the limit of ${byteSize(MOST_METADATA_BYTES)} for metadata`, {
        code: "too-large",
      });
    const text = new TextDecoder().decode(await readBytes(source, 0, source.size));
    // Some servers answer every address with a page.
    return !folder.list && /^\s*</.test(text) ? undefined : parseJson(path, text);
  } finally {
    source.close?.();
  }
}

function nodeV3(path: string, document: Json): Node {
  if (document.zarr_format !== 3)
    throw new DataError(`${joinPath(path, "zarr.json")} is not the metadata of Zarr 3`, {
      code: "unknown-format",
    });
  const isArray = document.node_type === "array";
  return { path, version: 3, isArray, document, attributes: objectOf(document.attributes) };
}

/** Tries both versions, unless it is told one. */
export async function nodeAt(folder: Folder, path: string, version?: 2 | 3): Promise<Node | undefined> {
  const v3 = version === 2 ? undefined : await documentAt(folder, joinPath(path, "zarr.json"));
  if (v3 || version === 3) return v3 && nodeV3(path, v3);
  const array = await documentAt(folder, joinPath(path, ".zarray"));
  const document = array ?? (await documentAt(folder, joinPath(path, ".zgroup")));
  if (!document) return undefined;
  // An array's attributes may hold its packing, so a refusal is not taken for their absence.
  const attributes = (await documentAt(folder, joinPath(path, ".zattrs"), !array)) ?? {};
  return { path, version: 2, isArray: array !== undefined, document, attributes };
}

/** `node`, and all that lies under it in a folder that can be listed. */
export async function listedNodes(folder: Folder, node: Node, nodes: Node[] = []): Promise<Node[]> {
  if (nodes.push(node) > MOST_NODES || node.path.split("/").length > MOST_DEPTH)
    throw new DataError(
      `the store is past the limit of ${MOST_NODES} arrays, or of ${MOST_DEPTH} groups deep`,
      {
        code: "too-large",
      },
    );
  if (node.isArray) return nodes;
  for (const name of ((await folder.list?.(node.path)) ?? []).sort()) {
    const child = await nodeAt(folder, joinPath(node.path, name), node.version);
    if (child) await listedNodes(folder, child, nodes);
  }
  return nodes;
}

function checked(nodes: Node[]): Node[] {
  const stray = nodes.find(({ path }) => path !== "" && !isInnerPath(path));
  if (stray)
    throw new DataError(`the metadata names ${shown(stray.path)}, which is not a path inside the store`);
  return nodes;
}

/** All the nodes, if the root of version 3 holds them. */
export function consolidatedV3(root: Node): Node[] | undefined {
  const { metadata } = objectOf(root.document.consolidated_metadata);
  if (!isObject(metadata) || Object.keys(metadata).length === 0) return undefined;
  return checked([root, ...Object.entries(metadata).map(([path, each]) => nodeV3(path, objectOf(each)))]);
}

export async function consolidatedV2(folder: Folder): Promise<Node[] | undefined> {
  const { metadata } = (await documentAt(folder, ".zmetadata")) ?? {};
  if (!isObject(metadata)) return undefined;
  const nodes = Object.entries({ ".zgroup": {}, ...metadata }).flatMap(([key, document]): Node[] => {
    const [, path = "", sort] = /^(?:(.+)\/)?\.z(array|group)$/.exec(key) ?? [];
    const attributes = objectOf(metadata[joinPath(path, ".zattrs")]);
    return sort
      ? [{ path, version: 2, isArray: sort === "array", document: objectOf(document), attributes }]
      : [];
  });
  return checked(nodes);
}

/** The name and the text of the one file that describes all these nodes. The root is first. */
export function consolidate([root, ...others]: readonly Node[]): [name: string, text: string] {
  if (root.version === 3) {
    const metadata = Object.fromEntries(others.map(({ path, document }) => [path, document]));
    const consolidated_metadata = { kind: "inline", must_understand: false, metadata };
    return ["zarr.json", formatJson({ ...root.document, consolidated_metadata })];
  }
  const files = [root, ...others].flatMap(({ path, isArray, document, attributes }) => [
    [joinPath(path, isArray ? ".zarray" : ".zgroup"), document],
    [joinPath(path, ".zattrs"), attributes],
  ]);
  return [".zmetadata", formatJson({ zarr_consolidated_format: 1, metadata: Object.fromEntries(files) })];
}
