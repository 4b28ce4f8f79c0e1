// An address may be a file's or a folder's, and only the server can tell which.

import { DataError } from "../core/errors.ts";
import { addressName } from "./address.ts";
import type { Folder } from "./folder.ts";
import { type HttpOptions, httpFolder, httpSource } from "./http.ts";
import { type ByteSource, readBytes } from "./source.ts";

/** A folder cannot be listed, so it is known by one of these files. */
const FOLDER_MARKS = ["properties"];

async function markedFolder(url: URL, options: HttpOptions): Promise<Folder | undefined> {
  const folder = httpFolder(url, options);
  for (const mark of FOLDER_MARKS) {
    const found = await folder.get(mark);
    found?.close?.();
    if (found) return folder;
  }
  return undefined;
}

async function isPage(source: ByteSource): Promise<boolean> {
  return /^\s*</.test(new TextDecoder().decode(await readBytes(source, 0, 64)));
}

function withPath(url: URL, path: string): URL {
  const changed = new URL(url);
  changed.pathname = path;
  return changed;
}

export async function remoteHolder(
  input: URL | Response,
  options: HttpOptions,
): Promise<[name: string, holder: ByteSource | Folder]> {
  if (!(input instanceof URL)) return [addressName(input.url), await httpSource(input, options)];
  if (!input.protocol.startsWith("http")) return ["", await httpSource(await fetch(input), options)];
  const name = addressName(input.href);
  const last = input.pathname.slice(input.pathname.lastIndexOf("/") + 1);
  if (FOLDER_MARKS.includes(last)) {
    const url = withPath(input, input.pathname.slice(0, -last.length));
    return [addressName(url.href), httpFolder(url, options)];
  }
  const asFolder = (): Promise<Folder | undefined> =>
    markedFolder(withPath(input, last ? `${input.pathname}/` : input.pathname), options);
  const named = last === "" ? await asFolder() : undefined;
  if (named) return [name, named];
  const mayBeFolder = last !== "" && !/\.(fits?|fts|fz|gz|e?csv|txt)$/i.test(last);
  let source: ByteSource;
  try {
    source = await httpSource(input, options);
  } catch (error) {
    // A server answers for a folder with 404, 403 or an index page.
    const folder = mayBeFolder && error instanceof DataError && (await asFolder().catch(() => undefined));
    if (!folder) throw error;
    return [name, folder];
  }
  const folder = mayBeFolder && (await isPage(source)) && (await asFolder());
  if (folder) source.close?.();
  return [name, folder || source];
}
