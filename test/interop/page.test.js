// The page of docs/web.md, with nothing beside it but the library's one file and a map.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { createMap, healpix, toFits } from "fits-hpx";
import jpeg from "jpeg-js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { serve } from "../support/server.js";

const TYPES = { "": "text/html", "browser.js": "text/javascript" };
let [browser, server, page] = [];
const faults = [];

beforeAll(async () => {
  const grid = healpix({ nside: 16 });
  const latitudes = grid.centerMany(new Float64Array(grid.size).map((_, cell) => cell))[1];
  const files = {
    "": Buffer.from(/```html\n(.*?)```/s.exec(readFileSync("docs/web.md", "utf8"))[1]),
    "browser.js": readFileSync("dist/browser.js"),
    "map.fits": Buffer.from(await toFits(createMap({ grid, values: latitudes, frame: "icrs" }))),
  };
  const halves = [files["map.fits"].subarray(0, 9000), files["map.fits"].subarray(9000)];
  files["members.fits.gz"] = Buffer.concat(halves.map((half) => gzipSync(half)));
  const tile = jpeg.encode(
    { width: 16, height: 16, data: Buffer.alloc(4 * 16 * 16, Uint8Array.of(200, 100, 50, 255)) },
    100,
  );
  for (let index = 0; index < 12; index++) files[`hips/Norder0/Dir0/Npix${index}.jpg`] = tile.data;
  files["hips/properties"] = Buffer.from(
    "hips_order = 0\nhips_tile_width = 16\nhips_tile_format = jpeg\nhips_frame = equatorial\n",
  );
  server = await serve(files, (answer, { url }) => {
    const type = TYPES[url.slice(1)];
    return type && { ...answer, headers: { "content-type": type } };
  });
  browser = await launchBrowser();
  page = await browser.newPage();
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(server.origin);
});
afterAll(async () => {
  await browser?.close();
  server?.close();
});

/** Runs a function of the library in the page. As text, since the test runner rewrites import(). */
const inPage = (work) => page.evaluate(`import("/browser.js").then(${work})`);

test("the page draws the map with north up", async () => {
  await page.waitForFunction(() => document.querySelector("canvas").width === 800);
  const [north, south, corner] = await page.evaluate(() => {
    const context = document.querySelector("canvas").getContext("2d");
    return [
      [406, 8],
      [406, 391],
      [0, 0],
    ].map(([x, y]) => [...context.getImageData(x, y, 1, 1).data]);
  });
  // The ends of viridis.
  expect(north).toBeNear([253, 231, 37, 255], 40);
  expect(south).toBeNear([68, 1, 84, 255], 40);
  expect([corner, faults]).toEqual([[0, 0, 0, 0], []]);
});

test("what is loaded on demand comes from the same file", async () => {
  const result = await inPage(async (hpx) => {
    const types = ["ra", "dec"].map((name) => `# - {name: ${name}, unit: deg, datatype: float64}`);
    const lines = ["# %ECSV 1.0", "# ---", "# datatype:", ...types, "ra dec", "10 20", "11 21", "200 -40"];
    const counts = await hpx.toMap(new Blob([lines.join("\n")]), { nside: 8, smooth: 20 });
    const png = await hpx.toPng(await hpx.toImage(counts), { bare: true });
    const { width } = await createImageBitmap(new Blob([png]));
    return [Math.round((await counts.values()).reduce((sum, value) => sum + value)), width];
  });
  expect(result).toEqual([3, 40]);
  const paths = new Set(server.log.map(({ path }) => path).filter((path) => path !== "favicon.ico"));
  expect([...paths]).toEqual(["", "browser.js", "map.fits"]);
});

test("JPEG tiles are decoded", async () => {
  const color = await inPage(async (hpx) => {
    const map = await hpx.openHips(new URL("hips/", location));
    return Promise.all([0, 1, 2].map((column) => map.valueAt(10, 20, column)));
  });
  expect(color).toBeNear([200, 100, 50], 3);
});

test("a timer stops a long job", async () => {
  const name = await inPage(async (hpx) => {
    const turned = await hpx.toMap(new URL("map.fits", location), { nside: 1024, frame: "galactic" });
    return turned.values({ signal: AbortSignal.timeout(50) }).catch((reason) => reason.name);
  });
  expect(name).toBe("TimeoutError");
});

test("gzip of several members opens", async () => {
  const [plain, packed] = await inPage((hpx) =>
    Promise.all(
      ["map.fits", "members.fits.gz"].map(async (name) => [
        ...(await (await hpx.openMap(new URL(name, location.href))).values()),
      ]),
    ),
  );
  expect(packed).toBeNear(plain, 0);
});
