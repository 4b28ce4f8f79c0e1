// Bytes from a server, in Node and the browser.
import { ParameterError } from "../core/errors.ts";
import { addressName } from "./address.ts";
import { download } from "./http-download.ts";
import { Address, Client, type HttpOptions } from "./http-request.ts";
import { RemoteFile } from "./http-source.ts";
import type { ByteSource } from "./source.ts";

export { httpFolder } from "./http-folder.ts";
export type { HttpOptions };

/** Only the caller knows how its request was made, so the body is read once and nothing is asked again. */
function responseSource(response: Response, client: Client): Promise<ByteSource> {
  const name = addressName(response.url) || "the response";
  if (response.bodyUsed || response.body?.locked)
    throw new ParameterError(`the body of ${name} has already been read`);
  const { scratch } = client.options;
  return client.retry(name, (exchange) => download(name, exchange, exchange.adopt(response), scratch), 1);
}

/** A URL is read by ranges, as they are needed. A Response is read whole. */
export async function httpSource(input: URL | Response, options: HttpOptions = {}): Promise<ByteSource> {
  const client = new Client(options);
  if ("status" in input) return responseSource(input, client);
  const file = new RemoteFile(new Address(input), client);
  await file.open();
  return file;
}
