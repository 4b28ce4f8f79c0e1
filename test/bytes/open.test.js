import { pathToFileURL } from "node:url";
import * as anywhere from "fits-hpx";
import * as node from "fits-hpx/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { workspace } from "../support/command.js";
import { hdu, indices, mapFile } from "../support/fits.js";
import { answerFor, serve } from "../support/server.js";
import { FILES, largeMap, retryAtOnce, started } from "./remote.js";

const CELLS = indices(12 * 128 ** 2, Float64Array);
const isSame = (a, b) => Buffer.compare(new Uint8Array(a.buffer), new Uint8Array(b.buffer)) === 0;
const valuesOf = async (input) => (await anywhere.openMap(input)).values();

describe.each([
  ["fits-hpx", anywhere],
  ["fits-hpx/node", node],
])("%s", (_, hpx) => {
  test.each([
    ["text", (url) => url.href],
    ["a URL", (url) => url],
    ["a Response", (url) => fetch(url)],
  ])("opens every sort of input from %s", async (_, form) => {
    const server = await started();
    for (const ending of ["", ".gz"]) {
      const at = (name) => form(server.url(name + ending));
      expect(isSame(await (await hpx.openMap(await at("map.fits"))).values(), CELLS)).toBe(true);
      expect(await (await hpx.openImage(await at("image.fits"))).values()).toEqual(indices(64, Float64Array));
      expect((await hpx.openFits(await at("image.fits"))).image.shape).toEqual([8, 8]);
      const { header } = await hpx.openData(await at("header.txt"));
      expect(header.get("CRVAL2")).toBe(20);
      const counts = await hpx.toMap(await at("points.csv"), { nside: 1 });
      expect(await counts.valueAt(10, 20)).toBe(2);
      const image = await hpx.toImage(await at("small.fits"), { like: header });
      const local = await hpx.toImage(FILES["small.fits"], { like: header });
      expect(await image.values()).toEqual(await local.values());
    }
  });

  test("opens blob: and data: URLs", async () => {
    const blob = new URL(URL.createObjectURL(new Blob([FILES["image.fits"]])));
    for (const url of [blob, new URL(`data:;base64,${FILES["image.fits"].toString("base64")}`)])
      expect(await (await hpx.openImage(url)).values()).toEqual(indices(64, Float64Array));
    URL.revokeObjectURL(blob.href);
    await expect(hpx.openImage(blob)).rejects.toMatchObject({ code: "not-found" });
  });

  test.each([
    ["ftp://me:secret@127.0.0.1/map.fits", "only http and https"],
    ["http://me:secret@[127.0.0.1/map.fits", "not valid"],
  ])("refuses %s without its secret", async (url, words) => {
    const error = await hpx.openMap(url).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "bad-parameter", message: expect.stringContaining(words) });
    expect(error.message).not.toContain("secret");
  });
});

test("a file: URL is a path, also as text", async () => {
  const url = pathToFileURL(workspace({ "a b.fits": FILES["image.fits"] }).path("a b.fits"));
  for (const input of [url, url.href]) expect((await node.openImage(input)).shape).toEqual([8, 8]);
});

describe("requests are few", () => {
  test.each([
    [1024, 1],
    [2048, 3],
  ])("for a 64 × 64 cutout at nside %i with %i columns", async (nside, columns) => {
    const file = largeMap(nside, columns);
    const server = await started(undefined, { file });
    const grid = anywhere.healpix({ nside, ordering: "nested" });
    // Inside a face, where four faces meet, where three do, and at a pole.
    for (const center of [
      [10, 20],
      [45, 0],
      [0, 41.81],
      [0, -90],
    ]) {
      server.log.length = 0;
      const image = await node.toImage(server.url("file"), { projection: "TAN", size: [64, 64], center });
      const corner = grid.pixelAt(...image.wcs.pixelToWorld([0, 0]).slice(0, 2));
      expect((await image.values())[0]).toBe(corner % 2 ** 24);
      expect(server.log.length).toBeLessThanOrEqual(20);
      expect(server.bytesSent()).toBeLessThan(file.length / 20);
    }
  });

  test("for opening", async () => {
    const server = await started(undefined, { file: largeMap(8192, 3) });
    expect((await node.openMap(server.url("file"))).grid.size).toBe(12 * 8192 ** 2);
    expect(server.log.length).toBeLessThanOrEqual(2);
  });

  test("for a whole RING map, of which no byte comes twice", async () => {
    const file = largeMap(256, 1, "RING");
    const server = await started(undefined, { file });
    const values = await (await node.toMap(server.url("file"), { ordering: "nested" })).values();
    const [ring, nested] = ["ring", "nested"].map((ordering) => anywhere.healpix({ nside: 256, ordering }));
    for (let cell = 0; cell < values.length; cell += 10_007)
      expect(values[cell]).toBe(ring.pixelAt(...nested.center(cell)));
    expect(server.log.length).toBeLessThanOrEqual(20);
    expect(server.bytesSent()).toBeLessThanOrEqual(file.length);
  });
});

describe.each(["map.fits", "map.fits.gz"])("trouble with %s", (name) => {
  const other = Buffer.from(FILES[name]).fill(1, 0, 9);

  test.each([
    ["network", () => ({ status: 503 })],
    ["network", (answer) => ({ ...answer, cutAfter: 0 })],
    ["not-found", () => ({ status: 404 })],
    ["source-changed", (_, request) => answerFor(request, other)],
  ])("after the first request is the error %s", async (code, fault) => {
    retryAtOnce();
    const server = await started((answer, request, i) => (i > 0 ? fault(answer, request) : answer));
    const error = await valuesOf(server.withSecrets(name)).catch((thrown) => thrown);
    expect(error).toMatchObject({ code, facts: { input: `${server.origin}/${name}` } });
    expect(error.message).not.toContain("secret");
  });

  test("passes", async () => {
    retryAtOnce();
    const faults = [{ status: 429 }, { cutAfter: 40_000 }, { status: 502 }, {}];
    const server = await started((answer, _, i) => ({ ...answer, ...faults[i % 4] }));
    expect(isSame(await valuesOf(server.url(name)), CELLS)).toBe(true);
  });

  test("ends on an abort, with its reason", async () => {
    const controller = new AbortController();
    const server = await started((answer, _, i) => {
      if (i > 0) controller.abort("enough");
      return { ...answer, silent: i > 0 };
    });
    const made = node.toImage(server.url(name), { signal: controller.signal });
    await expect(made.then((image) => image.values())).rejects.toBe("enough");
  });
});

test("a header that fails to arrive is not taken for a header with no data", async () => {
  const image = hdu({ SIMPLE: true, BITPIX: 8, NAXIS: 2, NAXIS1: 2880, NAXIS2: 99 }, Buffer.alloc(2880 * 99));
  const files = { "two.fits": Buffer.concat([image, FILES["small.fits"].subarray(2880)]) };
  const server = await started((answer, _, i) => (i === 1 ? { status: 403 } : answer), files);
  await expect(anywhere.openData(server.url("two.fits"))).rejects.toMatchObject({ code: "network" });
});

test.each(["map.fits", "map", "map/"])(
  "a web page at %s is named, and its links are not followed",
  async (path) => {
    const elsewhere = await started();
    const page = `<!DOCTYPE html>\n<meta http-equiv="refresh" content="0; url=${elsewhere.url("map.fits")}">`;
    const server = await started(undefined, () => Buffer.from(page));
    for (const input of [server.url(path), await fetch(server.url(path))])
      await expect(anywhere.openData(input)).rejects.toThrow(`${server.origin}/${path} is a web page`);
    expect(elsewhere.log).toEqual([]);
  },
);

test("a server that fails is not asked again for a folder", async () => {
  retryAtOnce();
  const server = await started(() => ({ status: 500 }));
  await expect(anywhere.openData(server.url("sky"))).rejects.toMatchObject({ code: "network" });
  expect(server.log.map(({ path }) => path)).toEqual(Array(5).fill("sky"));
});

test("tiles of a file that has since changed are not taken up", async () => {
  const served = (values) => mapFile(values, { ORDERING: "NESTED", COORDSYS: "C" });
  const files = { "small.fits": served(indices(48)) };
  const server = await serve(files);
  onTestFinished(() => server.close());
  const folder = workspace().path("tiles");
  const save = () => node.saveHips(folder, server.url("small.fits"), { formats: ["fits"], range: [0, 0] });
  await save();
  await save();
  files["small.fits"] = served(indices(48).reverse());
  await expect(save()).rejects.toMatchObject({ code: "output-exists" });
});
