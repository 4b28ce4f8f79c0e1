import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { FILES, largeMap, started } from "../bytes/remote.js";
import { launchBrowser } from "../support/browser.js";
import { answerFor, serve } from "../support/server.js";

const files = { ...FILES, "large.fits": largeMap(1024, 1) };
const MAP = FILES["map.fits"];
let browser;
let home;
let page;

const withHeaders = (answer, headers) => ({ ...answer, headers: { ...answer.headers, ...headers } });
const HIDDEN = { "access-control-allow-origin": "*" };
const EXPOSED = { ...HIDDEN, "access-control-expose-headers": "Content-Range, ETag, Content-Encoding" };

/** A server on another origin. */
const away = (headers, alter = (answer) => answer) =>
  started((...given) => withHeaders(alter(...given), headers), files);

beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: ["dist/index.js"],
    bundle: true,
    globalName: "hpx",
    write: false,
    logLevel: "error",
  });
  const index = { status: 200, headers: { "content-type": "text/html" }, body: Buffer.from("<html></html>") };
  [browser, home] = await Promise.all([
    launchBrowser(),
    serve(files, (answer, { url }) => (url === "/" ? index : answer)),
  ]);
  page = await browser.newPage();
  await page.goto(home.origin);
  await page.addScriptTag({ content: outputFiles[0].text });
});
afterAll(async () => {
  await browser?.close();
  home?.close();
});

/** How many cells hold their own index, or the error. */
const rightCells = (url) =>
  page.evaluate(async (url) => {
    try {
      return (await (await hpx.openMap(url)).values()).filter((value, cell) => value === cell).length;
    } catch ({ code, message, facts }) {
      return { code, message, facts };
    }
  }, String(url));
const ALL = 12 * 128 ** 2;

async function expectCutout(server, url) {
  server.log.length = 0;
  const [value, cell] = await page.evaluate(async (url) => {
    const image = await hpx.toImage(url, { projection: "TAN", size: [64, 64], center: [0, 90] });
    const grid = hpx.healpix({ nside: 1024, ordering: "nested" });
    return [(await image.values())[0], grid.pixelAt(...image.wcs.pixelToWorld([0, 0]))];
  }, String(url));
  expect(value).toBe(cell);
  expect(server.log.length).toBeLessThanOrEqual(20);
  // An open range is dropped once its length is seen.
  const read = server.log.filter(({ headers }) => !headers.range?.endsWith("-"));
  expect(read.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(2 ** 21);
  expect(server.log.filter(({ method }) => method !== "GET")).toEqual([]);
}

test("a page reads its own origin by relative addresses, a Response and a blob: URL", async () => {
  await expectCutout(home, "large.fits");
  expect(await rightCells("map.fits.gz")).toBe(ALL);
  const blob = await page.evaluate(async () => URL.createObjectURL(await (await fetch("map.fits")).blob()));
  expect(await rightCells(blob)).toBe(ALL);
  expect(await page.evaluate(async () => (await hpx.openData(await fetch("points.csv"))).sort)).toBe(
    "catalogue",
  );
  expect(await rightCells("absent.fits")).toMatchObject({ code: "not-found" });
});

describe.each([
  ["exposes its headers", EXPOSED],
  ["hides its headers", HIDDEN],
])("another origin that %s", (_, cors) => {
  test("gives a cutout by ranges, with no preflight", async () => {
    const server = await away(cors);
    await expectCutout(server, server.url("large.fits"));
  });

  const GZIP = { "content-encoding": "gzip" };
  const packed = gzipSync(MAP);
  test.each([
    ["behaves", undefined],
    ["ignores ranges", (_, request) => answerFor(request, MAP, null)],
    ["compresses the file", (_, request) => withHeaders(answerFor(request, packed, null), GZIP)],
    ["sends ranges of the compressed file", (_, request) => withHeaders(answerFor(request, packed), GZIP)],
    ["compresses each range", (answer) => withHeaders({ ...answer, body: gzipSync(answer.body) }, GZIP)],
    ["cuts connections", (answer, _, i) => ({ ...answer, cutAfter: i % 2 ? 30_000 : undefined })],
    ["is busy at first", (answer, _, i) => (i ? answer : { status: 429 })],
    [
      "redirects",
      (answer, { url }) => (url.includes("?") ? answer : { status: 302, headers: { location: "?a" } }),
    ],
  ])("and %s gives every value", async (_, alter) => {
    expect(await rightCells((await away(cors, alter)).url("map.fits"))).toBe(ALL);
  });

  test("gives small and gzipped files", async () => {
    const server = await away(cors);
    expect(await rightCells(server.url("small.fits"))).toBe(768);
    expect(await rightCells(server.url("map.fits.gz"))).toBe(ALL);
  });

  test("is caught changing the file", async () => {
    const server = await away(cors, (answer, { headers }) => {
      const isLate = /=[1-9]\d*-\d/.test(headers.range);
      return withHeaders(answer, { "last-modified": new Date(isLate ? 1e12 : 0).toUTCString() });
    });
    expect(await rightCells(server.url("map.fits"))).toMatchObject({ code: "source-changed" });
  });
});

test("an origin that does not allow the page is a network error that names CORS", async () => {
  const server = await away({});
  expect(await rightCells(server.withSecrets("map.fits"))).toMatchObject({
    code: "network",
    message: expect.stringContaining("CORS"),
    facts: { input: `${server.origin}/map.fits` },
  });
});
