import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

const tags = new WeakMap();

function tagOf(bytes) {
  if (!tags.has(bytes))
    tags.set(
      bytes,
      `"${createHash("md5")
        .update(bytes.subarray(0, 2 ** 22))
        .digest("hex")}"`,
    );
  return tags.get(bytes);
}

/** The first and last byte that a request asks for, or undefined. */
export function rangeOf(request, size) {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "") ?? [];
  return first && [Number(first), Math.min(last ? Number(last) : Infinity, size - 1)];
}

/** What a well-behaved server answers. A `range` of null sends the whole file. */
export function answerFor(request, bytes, range = rangeOf(request, bytes?.length)) {
  if (!bytes) return { status: 404, headers: {}, body: Buffer.from("not found") };
  const headers = { etag: tagOf(bytes) };
  if (!range) return { status: 200, headers, body: bytes };
  const [first, last] = range;
  if (first >= bytes.length) return { status: 416, headers: { "content-range": `bytes */${bytes.length}` } };
  headers["content-range"] = `bytes ${first}-${last}/${bytes.length}`;
  return { status: 206, headers, body: bytes.subarray(first, last + 1) };
}

/**
 * Serves `files`, an object of bytes by path or a function of the path, with ranges, on a free loopback port.
 * `alter(answer, request, index)` may return another answer. Besides `status`, `headers` and `body`, it may have
 * `chunked`, `cutAfter` or `stallAfter` (bytes of the body), or `silent`. `log` lists the requests.
 */
export async function serve(files, alter = () => undefined) {
  const log = [];
  const open = new Set();
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.split("?")[0]).slice(1);
    const usual = answerFor(request, typeof files === "function" ? files(path) : files[path]);
    const answer = alter(usual, request, log.length) ?? usual;
    const { status, headers, body = Buffer.alloc(0), chunked, cutAfter, stallAfter, silent } = answer;
    const sent = body.subarray(0, cutAfter ?? stallAfter);
    log.push({
      path,
      url: request.url,
      method: request.method,
      headers: request.headers,
      bytes: sent.length,
    });
    open.add(response);
    response.on("close", () => open.delete(response));
    if (silent) return;
    response.writeHead(status, { ...(chunked ? {} : { "content-length": body.length }), ...headers });
    if (sent.length === body.length) return void response.end(body);
    response.flushHeaders();
    response.write(sent, () => cutAfter === undefined || response.socket?.end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    origin,
    log,
    url: (path) => new URL(path, origin),
    bytesSent: () => log.reduce((sum, { bytes }) => sum + bytes, 0),
    /** How many answers are neither finished nor dropped. */
    unfinished: () => open.size,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
