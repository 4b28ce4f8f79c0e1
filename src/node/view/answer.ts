// One request to the viewer's server.

import type { IncomingMessage, ServerResponse } from "node:http";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { unescapedName } from "../../bytes/address.ts";
import { DataError } from "../../core/errors.ts";
import { PAGE } from "./page.ts";
import { contentRange, partsOf, spansOf } from "./range.ts";
import { type OpenFile, piecesOf, type Shelf } from "./shelf.ts";
import { INPUTS } from "./site.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "connect-src 'self' http: https: blob: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

const ALWAYS: Readonly<Record<string, string>> = {
  "content-security-policy": POLICY.join("; "),
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-cache",
};

const TEXT = "text/plain; charset=utf-8";
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".txt": TEXT,
};

/** An input is never a page or a script, whatever its name. */
function typeOf(path: string): string {
  return (path.startsWith(`${INPUTS}/`) ? undefined : TYPES[extname(path)]) ?? "application/octet-stream";
}

/** Another site can point a name of its own at this machine, and would then count as the page's origin. */
function isOwnHost({ headers, socket }: IncomingMessage): boolean {
  const [, port = "80"] = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(headers.host ?? "") ?? ["", ""];
  return port === String(socket.localPort);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { "content-type": TEXT }).end(`${reason}\n`);
}

async function send(request: IncomingMessage, response: ServerResponse, file: OpenFile): Promise<void> {
  const { headers, method } = request;
  const { source } = file;
  const tag = `"${file.version}"`;
  response.setHeader("etag", tag).setHeader("accept-ranges", "bytes");
  if (headers["if-none-match"]?.includes(tag)) return void response.writeHead(304).end();
  const spans = (headers["if-range"] ?? tag) === tag ? spansOf(headers.range, source.size) : undefined;
  if (spans?.length === 0) {
    response.setHeader("content-range", `bytes */${source.size}`);
    return refuse(response, 416, "The range lies past the end of the file.");
  }
  if (spans && spans.length > 1) {
    const parts = await (file.parts ? file.parts(spans) : partsOf(source, spans));
    const { type, body } = parts ?? {};
    if (body)
      return void response.writeHead(206, { "content-type": type, "content-length": body.length }).end(body);
  }
  // Of ranges that cannot be had at once, the first is sent.
  const span = spans?.[0] ?? { start: 0, end: source.size };
  if (spans) response.setHeader("content-range", contentRange(span, source.size));
  response.writeHead(spans ? 206 : 200, { "content-length": span.end - span.start });
  if (method === "HEAD") return void response.end();
  await pipeline(piecesOf(source, span.start, span.end), response);
}

async function reply(request: IncomingMessage, response: ServerResponse, site: Shelf): Promise<void> {
  if (!isOwnHost(request))
    return refuse(response, 403, "The viewer answers only to 127.0.0.1 and localhost.");
  if (request.method !== "GET" && request.method !== "HEAD")
    return refuse(response.setHeader("allow", "GET, HEAD"), 405, "The viewer takes only GET and HEAD.");
  // It is only looked up, never joined to a folder. Only the name of a Zarr array may need percent signs.
  const given = (request.url ?? "").split("?")[0].slice(1) || PAGE;
  const path = given.startsWith(`${INPUTS}/`) ? unescapedName(given) : given;
  const file = await site.open(path);
  if (!file) return refuse(response, 404, "There is no such file.");
  try {
    await send(request, response.setHeader("content-type", typeOf(path)), file);
  } finally {
    file.source.close?.();
  }
}

/** `onError` is told of an input that could not be read. A page that has stopped listening is no fault. */
export async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  site: Shelf,
  onError: (error: DataError) => void,
): Promise<void> {
  for (const [name, value] of Object.entries(ALWAYS)) response.setHeader(name, value);
  try {
    await reply(request, response, site);
  } catch (error) {
    if (error instanceof DataError) onError(error);
    if (response.headersSent) response.destroy();
    // Not 404, which would pass for a blank tile.
    else
      refuse(
        response,
        error instanceof DataError && error.code === "network" ? 502 : 403,
        "The file cannot be read.",
      );
  }
}
