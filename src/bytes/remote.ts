// An address may be a file's or a folder's, and only the server can tell which.

import { DataError } from "../core/errors.ts";
import { addressName } from "./address.ts";
import { type Folder, HIPS_MARK, namesItsFolder, ZARR_MARKS } from "./folder.ts";
import { type HttpOptions, httpFolder, httpSource } from "./http.ts";
import { checkScheme } from "./http-request.ts";
import { type ByteSource, readBytes } from "./source.ts";

function mayBeZarr({ pathname }: URL): boolean {
  return /\.zarr(\/|$)/i.test(pathname);
}

/** A folder cannot be listed, so it is known by a file in it. */
async function markedFolder(url: URL, options: HttpOptions): Promise<Folder | undefined> {
  const folder = httpFolder(url, options);
  for (const mark of mayBeZarr(url) ? [...ZARR_MARKS, HIPS_MARK] : [HIPS_MARK, ...ZARR_MARKS]) {
    const found = await folder.get(mark).catch((error) => {
      if (!mayMeanFolder(error)) throw error;
    });
    if (!found) continue;
    // Some servers answer every address with a page.
    const isMark = !(await isMarkup(found));
    found.close?.();
    if (isMark) return { ...folder, mark };
  }
  return undefined;
}

async function startOf(source: ByteSource): Promise<string> {
  return new TextDecoder().decode(await readBytes(source, 0, 512)).trimStart();
}

async function isMarkup(source: ByteSource): Promise<boolean> {
  return (await startOf(source)).startsWith("<");
}

/** A page is what a link to a login, or to a description of the file, gives. */
async function unlessPage(name: string, source: ByteSource): Promise<ByteSource> {
  if (!/^(<[^>]*>\s*)?<(!doctype html|html)/i.test(await startOf(source))) return source;
  source.close?.();
  throw new DataError(`${name} is a web page, not data; use the address of the file itself`, {
    code: "unknown-format",
    facts: { input: name },
  });
}

/** A server answers for a folder with an index page, or with one of these. */
function mayMeanFolder(error: unknown): boolean {
  return error instanceof DataError && [400, 403, 404].includes(error.facts.status as number);
}

/** A blob: or data: URL is in memory already. */
async function heldSource(url: URL, options: HttpOptions): Promise<ByteSource> {
  const response = await fetch(url).catch((cause): never => {
    throw new DataError(`the ${url.protocol} URL holds nothing`, { cause, code: "not-found" });
  });
  return httpSource(response, options);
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
  if (!(input instanceof URL)) {
    const name = addressName(input.url);
    return [name, await unlessPage(name || "the response", await httpSource(input, options))];
  }
  if (input.protocol === "blob:" || input.protocol === "data:") return ["", await heldSource(input, options)];
  checkScheme(input);
  const name = addressName(input.href);
  const last = input.pathname.slice(input.pathname.lastIndexOf("/") + 1);
  if (namesItsFolder(last)) {
    const url = withPath(input, input.pathname.slice(0, -last.length));
    return [addressName(url.href), { ...httpFolder(url, options), mark: last }];
  }
  const asFolder = (): Promise<Folder | undefined> =>
    markedFolder(withPath(input, last ? `${input.pathname}/` : input.pathname), options);
  const isLikelyFolder = last === "" || mayBeZarr(input);
  const named = isLikelyFolder ? await asFolder() : undefined;
  if (named) return [name, named];
  const mayBeFolder = !isLikelyFolder && !/\.(fits?|fts|fz|gz|e?csv|txt|nc4?|tiff?)$/i.test(last);
  let source: ByteSource;
  try {
    source = await httpSource(input, options);
  } catch (error) {
    const folder = mayBeFolder && mayMeanFolder(error) && (await asFolder());
    if (!folder) throw error;
    return [name, folder];
  }
  const folder = mayBeFolder && (await isMarkup(source)) && (await asFolder());
  if (folder) source.close?.();
  return [name, folder || (await unlessPage(name, source))];
}
