import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { addressName, unescapedName } from "./address.ts";
import type { Folder } from "./folder.ts";
import { download } from "./http-download.ts";
import { isAbsent } from "./http-errors.ts";
import { Address, Client, checkScheme, type HttpOptions } from "./http-request.ts";
import { RemoteFile } from "./http-source.ts";
import type { ByteSource } from "./source.ts";

/** Files that are read by range stay open, since opening one costs a request. */
const MOST_OPEN = 256;

/** Each step of `path` is a name, never URL syntax. The folder's query, which may be a key, is kept. */
function urlWithin(folder: URL, path: string): URL {
  const names = path.split("/");
  if (names.some((name) => /^\.{0,2}$|\\/.test(name)))
    throw new DataError(`${shown(path)} is not a path inside ${addressName(folder)}`);
  const url = new URL(folder);
  url.pathname = [folder.pathname.replace(/\/$/, ""), ...names.map(encodeURIComponent)].join("/");
  return url;
}

/** It has no `close`, which would end the requests of the whole folder. */
async function rangedFile(address: Address, client: Client): Promise<ByteSource | undefined> {
  const file = new RemoteFile(address, client);
  try {
    await file.open();
  } catch (error) {
    if (error instanceof DataError && error.code === "not-found") return undefined;
    throw error;
  }
  const read = file.readAlone.bind(file);
  return { size: file.size, scratch: file.scratch, read };
}

function parentOf(url: URL, options: HttpOptions): { folder: Folder; name: string } | undefined {
  const [, path, name] = /^(.*\/)([^/]+)\/?$/.exec(url.pathname) ?? [];
  if (!name) return undefined;
  const above = new URL(url);
  above.pathname = path;
  return { folder: httpFolder(above, options), name: unescapedName(name) };
}

/** The files under a URL. `get` fetches each one whole. */
export function httpFolder(url: URL, options: HttpOptions = {}): Folder {
  checkScheme(url);
  const client = new Client(options);
  const ranged = new Map<string, Promise<ByteSource | undefined>>();
  return {
    scratch: options.scratch,
    parent: () => parentOf(url, options),
    async getRanged(path: string): Promise<ByteSource | undefined> {
      const file = ranged.get(path) ?? rangedFile(new Address(urlWithin(url, path)), client);
      ranged.delete(path);
      ranged.set(path, file);
      if (ranged.size > MOST_OPEN) ranged.delete(ranged.keys().next().value as string);
      file.catch(() => ranged.delete(path));
      return file;
    },
    async get(path: string): Promise<ByteSource | undefined> {
      const address = new Address(urlWithin(url, path));
      return client.retry(address.name, async (exchange) => {
        const response = await address.get(exchange);
        return isAbsent(response.status)
          ? undefined
          : download(address.name, exchange, response, options.scratch);
      });
    },
  };
}
