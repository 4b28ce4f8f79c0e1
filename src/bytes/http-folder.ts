import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { addressName } from "./address.ts";
import type { Folder } from "./folder.ts";
import { download } from "./http-download.ts";
import { isAbsent } from "./http-errors.ts";
import { Address, Client, checkScheme, type HttpOptions } from "./http-request.ts";
import type { ByteSource } from "./source.ts";

/** Each step of `path` is a name, never URL syntax. The folder's query, which may be a key, is kept. */
function urlWithin(folder: URL, path: string): URL {
  const names = path.split("/");
  if (names.some((name) => /^\.{0,2}$|\\/.test(name)))
    throw new DataError(`${shown(path)} is not a path inside ${addressName(folder)}`);
  const url = new URL(folder);
  url.pathname = [folder.pathname.replace(/\/$/, ""), ...names.map(encodeURIComponent)].join("/");
  return url;
}

/** The files under a URL, each fetched whole. */
export function httpFolder(url: URL, options: HttpOptions = {}): Folder {
  checkScheme(url);
  const client = new Client(options);
  return {
    scratch: options.scratch,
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
