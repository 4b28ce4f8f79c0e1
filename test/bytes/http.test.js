import { getEventListeners } from "node:events";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { httpFolder, httpSource } from "../../dist/bytes/http.js";
import { memoryScratch, readBytes } from "../../dist/bytes/source.js";
import { answerFor, rangeOf, serve } from "../support/server.js";

/** No two words are alike, so a byte out of place shows. */
const numbered = (length, salt = 0) =>
  Buffer.from(
    Uint32Array.from({ length: Math.ceil(length / 4) }, (_, i) => Math.imul(i + salt, 2654435761)).buffer,
    0,
    length,
  );
const FILE = numbered(1_000_003);
const QUICK = { retryDelay: 1 };
const MIDDLE = 700_001;

async function started(alter, files = { file: FILE }) {
  const server = await serve(files, alter);
  onTestFinished(server.close);
  return {
    ...server,
    open: (options, path = "file") => httpSource(server.url(path), { ...QUICK, ...options }),
  };
}

async function expectBytes(source, bytes = FILE) {
  expect(source.size).toBe(bytes.length);
  expect(bytes.subarray(MIDDLE, MIDDLE + 99).equals(await readBytes(source, MIDDLE, 99))).toBe(true);
  expect(bytes.equals(await readBytes(source, 0, source.size))).toBe(true);
}

const withHeaders = (answer, headers) => ({ ...answer, headers: { ...answer.headers, ...headers } });
const whole = (request, bytes = FILE) => answerFor(request, bytes, null);
const moved = (change) => (_, request) => {
  const range = rangeOf(request, FILE.length);
  return range && answerFor(request, FILE, change(...range));
};
const PACKED = gzipSync(FILE, { level: 1 });
const GZIP = { "content-encoding": "gzip", etag: '"same"' };

describe("the bytes are right from a server that", () => {
  test.each([
    ["behaves", undefined, 4],
    ["ignores ranges", (_, request) => whole(request), 1],
    ["ignores ranges and states no length", (_, request) => ({ ...whole(request), chunked: true }), 1],
    ["stops honouring ranges", (answer, request, i) => (i > 0 ? whole(request) : answer), 3],
    ["refuses ranges", (answer, request) => (request.headers.range ? { status: 416 } : answer), 2],
    ["compresses and ignores ranges", (_, request) => withHeaders(whole(request, PACKED), GZIP), 1],
    ["sends ranges of the compressed file", (_, request) => withHeaders(answerFor(request, PACKED), GZIP), 2],
    ["compresses each range", (answer) => withHeaders({ ...answer, body: gzipSync(answer.body) }, GZIP), 2],
    ["sends shorter ranges", moved((first, last) => [first, Math.min(last, first + 49_999)]), 24],
    ["starts early", moved((first, last) => [Math.max(0, first - 777), last]), 4],
    ["goes on to the end", moved((first) => [first, FILE.length - 1]), 4],
    ["starts late", moved((first, last) => [first + 1, last]), 2],
    ["always sends the first range", moved(() => [0, 65_535]), 3],
    [
      "hides the size",
      (a) => (a.status === 206 ? withHeaders(a, { "content-range": "bytes 0-65535/*" }) : a),
      2,
    ],
    ["sends more than it says", (a) => (a.status === 206 ? { ...a, body: FILE, chunked: true } : a), 3],
    [
      "fails twice for each request",
      (answer, _, i) => (i % 3 < 2 ? { status: 500 + (i % 3) * 3 } : answer),
      12,
    ],
    ["cuts every connection", (answer) => ({ ...answer, cutAfter: 60_000 }), 40],
    ["cuts a whole file once", (_, request, i) => ({ ...whole(request), cutAfter: i ? undefined : 5000 }), 2],
    ["weakens its ETag", (a, _, i) => withHeaders(a, { etag: i ? 'W/"a-gzip"' : '"a"' }), 4],
  ])("%s", async (_, alter, most) => {
    const server = await started(alter);
    await expectBytes(await server.open());
    expect(server.log.length).toBeLessThanOrEqual(most);
    await vi.waitFor(() => expect(server.unfinished()).toBe(0), { interval: 2 });
  });

  test("stalls, before or in the body", async () => {
    const faults = { 0: { silent: true }, 2: { stallAfter: 1000 } };
    const server = await started((answer, _, i) => ({ ...answer, ...faults[i] }));
    await expectBytes(await server.open({ stallTimeout: 200 }));
    expect(server.log[3].headers.range).toBe(`bytes=${10 * 65_536 + 1000}-${11 * 65_536 - 1}`);
  });
});

test.each([0, 1, 65_535, 65_536, 65_537])("a file of %i bytes", async (length) => {
  const bytes = numbered(length, 1);
  await expectBytes(await (await started(undefined, { file: bytes })).open(), bytes);
});

describe("a whole download", () => {
  test("goes to the scratch space, which closing frees", async () => {
    const stores = [];
    const scratch = (size) => stores[stores.push({ ...memoryScratch(size), close: vi.fn() }) - 1];
    const server = await started((_, request, i) => ({
      ...whole(request),
      chunked: true,
      cutAfter: i ? undefined : 9,
    }));
    const source = await server.open({ scratch });
    await expectBytes(source);
    expect(source.scratch).toBe(scratch);
    source.close();
    expect(stores.length).toBeGreaterThan(2);
    for (const { close } of stores) expect(close).toHaveBeenCalledOnce();
  });

  test.each([
    [undefined, 2 ** 31, "2.0 GiB"],
    [() => expect.unreachable(), 2 ** 36 + 1, "64.0 GiB"],
  ])("is refused past its limit before anything is allocated", async (scratch, length, limit) => {
    const server = await started(() => ({
      status: 200,
      headers: { "content-length": length },
      body: FILE,
      stallAfter: 1,
    }));
    await expect(server.open({ scratch })).rejects.toThrow(`past the limit of ${limit}`);
  });
});

describe("failures", () => {
  test.each([
    [404, "not-found", "no such file", 1],
    [410, "not-found", "no such file", 1],
    [401, "network", "wants a login", 1],
    [403, "network", "refuses access", 1],
    [429, "network", "too many requests", 5],
    [503, "network", "server failed", 5],
  ])("HTTP %i is named, without the URL's secrets", async (status, code, words, tries) => {
    const server = await started(() => ({ status }));
    const url = Object.assign(server.url("file?key=secret#secret"), {
      username: "secret",
      password: "secret",
    });
    const error = await httpSource(url, QUICK).catch((thrown) => thrown);
    expect(error).toMatchObject({
      name: "DataError",
      code,
      facts: { input: `${server.origin}/file`, status },
    });
    expect(error.message).toMatch(new RegExp(`${server.origin}/file: .*${words}.*HTTP ${status}`));
    expect(error.message).not.toContain("secret");
    expect(server.log).toHaveLength(tries);
  });

  test.each([
    ["7", 7000],
    ["86400", 30_000],
    ["Fri, 01 Jan 2100 00:00:00 GMT", 30_000],
    ["soon", 3],
  ])("Retry-After: %s", async (after, wait) => {
    const server = await started((answer, _, i) =>
      i ? answer : { status: 429, headers: { "retry-after": after } },
    );
    const real = setTimeout;
    const timers = vi.spyOn(globalThis, "setTimeout");
    timers.mockImplementation((call, delay, ...rest) => real(call, delay === wait ? 0 : delay, ...rest));
    onTestFinished(() => timers.mockRestore());
    await server.open({ retryDelay: 3, stallTimeout: 99_000 });
    expect(timers.mock.calls.map(([, delay]) => delay)).toContain(wait);
  });

  test.each([
    [{ silent: true }, "sent nothing for 0.03 s", 30],
    [{ cutAfter: 0 }, "cut short, in 5 tries", undefined],
  ])("%o ends in an error", async (fault, words, stallTimeout) => {
    const server = await started((answer) => ({ ...answer, ...fault }));
    await expect(server.open({ stallTimeout })).rejects.toThrow(words);
  });

  test("a read that failed can be tried again", async () => {
    const server = await started((answer, _, i) => (i === 1 ? { status: 403 } : answer));
    const source = await server.open();
    await expect(readBytes(source, MIDDLE, 1)).rejects.toThrow("HTTP 403");
    await expectBytes(source);
  });

  test("bad arguments are refused before any request", async () => {
    const server = await started();
    await expect(httpSource(new URL("data:,text"))).rejects.toThrow("only http and https");
    await expect(server.open({ stallTimeout: 0 })).rejects.toThrow("stallTimeout must be");
    expect(server.log).toEqual([]);
  });
});

describe("a file that changes is an error", () => {
  const NEXT = numbered(FILE.length, 5);
  const untagged = ({ headers: { etag, ...headers }, ...answer }) => ({ ...answer, headers });
  const dated = (answer, i) =>
    withHeaders(untagged(answer), { "last-modified": new Date(i * 1e9).toUTCString() });
  const later = (bytes, how) => (answer, request, i) => untagged(i ? how(request, bytes) : answer);
  test.each([
    ["by its ETag", (answer, request, i) => (i ? answerFor(request, NEXT) : answer)],
    ["by its ETag, sent whole", (answer, request, i) => (i ? whole(request, NEXT) : answer)],
    ["by its date", (answer, _, i) => dated(answer, i)],
    ["by its size", later(NEXT.subarray(1), answerFor)],
    ["by its size, sent whole", later(NEXT.subarray(1), whole)],
    ["by ending before the range", later(NEXT.subarray(0, 9), answerFor)],
    [
      "in a resumed range",
      (a, request, i) => (i < 2 ? { ...a, cutAfter: i ? 9 : undefined } : answerFor(request, NEXT)),
    ],
  ])("%s", async (_, alter) => {
    const source = await (await started(alter)).open();
    for (const offset of [MIDDLE, 0])
      await expect(readBytes(source, offset, 99)).rejects.toMatchObject({
        code: "source-changed",
      });
  });
});

describe("redirects", () => {
  const redirect = (location) => ({ status: 302, headers: { location: String(location) } });

  test("are followed once, and again when the address expires", async () => {
    let key = 1;
    const server = await started((answer, { url }) => {
      if (url === "/link") return redirect(`/file?key=${key}`);
      return url.endsWith(key) ? answer : { status: 403 };
    });
    const source = await server.open({}, "link");
    await readBytes(source, MIDDLE, 1);
    key = 2;
    await expectBytes(source);
    const urls = server.log.map(({ url }) => url.replace("/file?key=", ""));
    expect(urls).toEqual(["/link", "1", "1", "1", "/link", "2", "2"]);
  });

  test("never take a login to another origin", async () => {
    const mirror = await started();
    const server = await started(() => redirect(mirror.url("file")));
    await expectBytes(
      await httpSource(Object.assign(server.url("file"), { username: "me", password: "é@:" })),
    );
    expect(server.log[0].headers.authorization).toBe(`Basic ${Buffer.from("me:é@:").toString("base64")}`);
    expect(mirror.log.filter(({ headers }) => headers.authorization)).toEqual([]);
  });

  test.each([
    ["data:,text", 1],
    ["/file", 21],
  ])("to %s fail, with no retry", async (location, requests) => {
    const server = await started(() => redirect(location));
    await expect(server.open()).rejects.toThrow(`cannot read ${server.origin}/file`);
    expect(server.log).toHaveLength(requests);
  });
});

describe("an abort gives its reason and leaves nothing behind", () => {
  test.each([
    ["before the answer", { silent: true }],
    ["in the body", { stallAfter: 10 }],
    ["in a whole download", { status: 200, stallAfter: 10 }],
    ["between tries", { status: 503, headers: { "retry-after": "20" } }],
  ])("%s", async (_, fault) => {
    const controller = new AbortController();
    const reason = new Error("enough");
    const [set, cleared] = [vi.spyOn(globalThis, "setTimeout"), vi.spyOn(globalThis, "clearTimeout")];
    onTestFinished(() => vi.restoreAllMocks());
    const server = await started((answer) => {
      setTimeout(() => controller.abort(reason), 20);
      return { ...answer, ...fault };
    });
    await expect(server.open({ signal: controller.signal, stallTimeout: 20_000 })).rejects.toBe(reason);
    const timers = set.mock.results.filter((_, i) => set.mock.calls[i][1] === 20_000);
    expect(timers.length).toBeGreaterThan(0);
    for (const { value } of timers) expect(cleared.mock.calls.flat().includes(value)).toBe(true);
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
    await vi.waitFor(() => expect(server.unfinished()).toBe(0), { interval: 2 });
  });

  test("beforehand", async () => {
    const server = await started();
    await expect(server.open({ signal: AbortSignal.abort("no") })).rejects.toBe("no");
    expect(server.log).toEqual([]);
  });

  test("as does closing", async () => {
    const server = await started((answer, _, i) => ({ ...answer, silent: i > 0 }));
    const source = await server.open();
    const reading = readBytes(source, MIDDLE, 1);
    await vi.waitFor(() => expect(server.unfinished()).toBe(1), { interval: 2 });
    source.close();
    await expect(reading).rejects.toThrow("has been closed");
    await vi.waitFor(() => expect(server.unfinished()).toBe(0), { interval: 2 });
  });
});

describe("a Response", () => {
  test("is read once, with no further request", async () => {
    const server = await started();
    const response = await fetch(server.url("file"));
    await expectBytes(await httpSource(response));
    await expectBytes(await httpSource(new Response(FILE)));
    await expect(httpSource(response)).rejects.toThrow("already been read");
    expect(server.log).toHaveLength(1);
  });

  test.each([
    ["absent", {}, "no such file"],
    ["file", { range: "bytes=0-9" }, "only a part"],
    ["file?cut", {}, "cut short"],
  ])("of %s %o is refused", async (path, headers, words) => {
    const server = await started((answer, { url }) =>
      url.endsWith("cut") ? { ...answer, cutAfter: 99 } : answer,
    );
    await expect(httpSource(await fetch(server.url(path), { headers }))).rejects.toThrow(words);
  });
});

describe("a folder", () => {
  const files = { "sky/a/b c#?%2e.fits": FILE, "sky/empty": Buffer.alloc(0) };

  test.each(["sky?key=1", "sky/?key=1"])(
    "at %s gives whole files, and undefined for absent ones",
    async (root) => {
      const server = await started((answer, _, i) => (i ? answer : { status: 502 }), files);
      const folder = httpFolder(server.url(root), QUICK);
      await expectBytes(await folder.get("a/b c#?%2e.fits"));
      expect((await folder.get("empty")).size).toBe(0);
      expect(await folder.get("absent")).toBeUndefined();
      expect(server.log.map(({ url, headers }) => headers.range ?? url.split("?")[1])).toEqual(
        Array(4).fill("key=1"),
      );
    },
  );

  test("is never left", async () => {
    const server = await started(undefined, files);
    const folder = httpFolder(server.url("sky/a"));
    for (const path of [
      "../empty",
      "b/../../empty",
      "/sky/empty",
      "..\\empty",
      server.url("sky/empty").href,
      "",
    ])
      await expect(folder.get(path)).rejects.toThrow("is not a path inside");
    expect(await folder.get("%2e%2e/empty")).toBeUndefined();
    expect(server.log.map(({ url }) => url)).toEqual(["/sky/a/%252e%252e/empty"]);
  });

  test("does not take a refusal for an absent file", async () => {
    const server = await started(() => ({ status: 403 }));
    await expect(httpFolder(server.url("sky")).get("a")).rejects.toThrow("HTTP 403");
  });

  test("has six requests under way at most, and an abort stops those that wait", async () => {
    const server = await started(() => ({ silent: true }));
    const controller = new AbortController();
    const folder = httpFolder(server.url("sky"), { signal: controller.signal });
    const all = Promise.allSettled(Array.from({ length: 20 }, (_, i) => folder.get(`${i}`)));
    await vi.waitFor(() => expect(server.log).toHaveLength(6), { interval: 2 });
    controller.abort("stop");
    expect((await all).map(({ reason }) => reason)).toEqual(Array(20).fill("stop"));
    expect(server.log).toHaveLength(6);
  });
});
