// The recipes of docs/web.md, run from the page's own text. Where things belong on the screen is PROJ's word.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { interpolateViridis } from "d3-scale-chromatic";
import { build } from "esbuild";
import { decode } from "fast-png";
import { createMap, healpix, toFits } from "fits-hpx";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { serve } from "../support/server.js";

const [WIDTH, HEIGHT] = [800, 400];
const [RED, WHITE] = [
  [255, 0, 0],
  [255, 255, 255],
];
const MARKER = [31.2, 30];
/** In the north, the middle of the gap at longitude 0. */
const GAP = [400, 30];
const PLACES = [
  [45, 65],
  [-135, -65],
  [-65, 5],
  [105, -25],
  [155, 35],
];

/** From -1 to 1, with no symmetry that would hide a mirror. */
const field = (lon, lat) => {
  const [lambda, phi] = [lon, lat].map((angle) => (angle * Math.PI) / 180);
  return 0.6 * Math.sin(phi) + 0.8 * Math.cos(phi) * Math.sin(lambda);
};

const colorOf = (place) => [...Buffer.from(interpolateViridis((field(...place) + 1) / 2).slice(1), "hex")];

/** Where PROJ puts places, on a screen that the projection's whole plane fills. */
function onScreen(name, places) {
  const input = [[180, 0], ...places].map((place) => `${place.join(" ")}\n`).join("");
  const lines = execFileSync("proj", [`+proj=${name}`, "+R=1", "-f", "%.9f"], { input, encoding: "utf8" });
  const [[edge], ...points] = lines
    .trim()
    .split("\n")
    .map((line) => line.split(/\s+/).map(Number));
  const scale = WIDTH / 2 / Math.abs(edge);
  return points.map(([x, y]) => [WIDTH / 2 + scale * x, HEIGHT / 2 - scale * y]);
}

const files = {};
let [browser, server] = [];

beforeAll(async () => {
  const grid = healpix({ nside: 64 });
  const values = new Float64Array(grid.size).map((_, cell) => field(...grid.center(cell)));
  files["map.fits"] = Buffer.from(await toFits(createMap({ grid, values, frame: "terrestrial" })));
  server = await serve(files, (answer, { url }) => {
    const type = url === "/" ? "text/html" : url.endsWith(".js") && "text/javascript";
    return type ? { ...answer, headers: { "content-type": type } } : answer;
  });
  browser = await launchBrowser();
});
afterAll(async () => {
  await browser?.close();
  server?.close();
});

/** Bundles the recipe under a heading, with `more` code after it, and opens it. */
async function opened(heading, selector, more = "") {
  const section = readFileSync("docs/web.md", "utf8").split(`\n## ${heading}`)[1];
  const [, markup, script] = /```html\n(.*?)<script type="module">(.*?)<\/script>/s.exec(section);
  const { outputFiles } = await build({
    stdin: { contents: `${script}\n${more}\nwindow.isDone = true;`, resolveDir: process.cwd() },
    bundle: true,
    format: "esm",
    splitting: true,
    outdir: "/",
    write: false,
  });
  files[""] = Buffer.from(
    `<!doctype html><meta charset="utf-8">${markup}<script type="module" src="stdin.js"></script>`,
  );
  for (const { path, contents } of outputFiles) files[basename(path)] = Buffer.from(contents);
  const page = await browser.newPage();
  const failed = new Promise((_, reject) => page.on("pageerror", reject));
  await page.goto(server.origin);
  await Promise.race([failed, page.waitForFunction(() => window.isDone)]);
  const element = page.locator(selector);
  const { data, channels, width } = decode(await element.screenshot());
  const at = ([x, y]) => [
    ...data.subarray(channels * (Math.floor(y) * width + Math.floor(x))).subarray(0, 3),
  ];
  return { page, element, at };
}

function expectPicture(at, projection) {
  const [marker, ...points] = onScreen(projection, [MARKER, ...PLACES]);
  expect(at(marker)).toEqual(RED);
  expect(points.flatMap(at)).toBeNear(PLACES.flatMap(colorOf), 14);
}

test("the canvas shows the map and the marker, and reads out what is under the pointer", async () => {
  const { page, element, at } = await opened("A canvas", "canvas");
  expectPicture(at, "moll");
  const [[x, y]] = onScreen("moll", [[105, -25]]);
  await element.hover({ position: { x, y } });
  const output = page.locator("output", { hasText: ":" });
  const [lon, lat, value] = (await output.textContent()).split(/[,:]/).map(Number);
  expect([lon, lat]).toBeNear([105, -25], 0.5);
  expect(value).toBeNear(field(lon, lat), 0.02);
  await element.hover({ position: { x: 3, y: 3 } });
  await output.waitFor({ state: "detached" });
});

test("Observable Plot shows the cells and the marker, and nothing in a gap", async () => {
  const { at } = await opened("Observable Plot", `svg[width="${WIDTH}"]`);
  expectPicture(at, "healpix");
  for (let y = 5; y < 80; y++) expect(at([GAP[0], y])).toEqual(WHITE);
});

describe("OpenLayers", () => {
  const withMap = (more) =>
    opened(
      "OpenLayers",
      "#map",
      `${more}\nolMap.render();\nawait new Promise((resolve) => olMap.once("rendercomplete", resolve));`,
    );

  test("shows the map and the marker, and nothing in a gap, where a pointer has no place", async () => {
    const { page, at } = await withMap(`import { toLonLat } from "ol/proj.js";
      window.placeAt = (pixel) => toLonLat(olMap.getCoordinateFromPixel(pixel), projection);`);
    expectPicture(at, "healpix");
    expect(at(GAP)).toEqual(WHITE);
    const placeAt = (pixel) => page.evaluate((each) => window.placeAt(each), pixel);
    expect(await placeAt(onScreen("healpix", [MARKER])[0])).toBeNear(MARKER, 1e-6);
    expect(await placeAt(GAP)).toEqual([NaN, NaN]);
  });

  test("draws a line across a gap, as the page warns", async () => {
    const { at } = await withMap(`import { LineString } from "ol/geom.js";
      const line = new LineString([[-1, 70], [1, 70]]).transform("EPSG:4326", projection);
      olMap.getAllLayers()[1].getSource().addFeature(new Feature(line));`);
    expect(at(onScreen("healpix", [[1, 70]]).map(([, y]) => [GAP[0], y])[0])).toEqual(RED);
  });

  test("paints a layer of another projection into the tip of a gap, which the recipe does not", async () => {
    const view = `olMap.getView().setResolution(0.0055 * R);
      olMap.getView().setCenter([0.37 * R, 0.3 * R]);`;
    const other = `const flat = await toImage(new URL("map.fits", location), { projection: "CAR", size: [720, 360] });
      olMap.getAllLayers()[0].setSource(new ImageStatic({
        url: URL.createObjectURL(new Blob([await toPng(flat, { bare: true })])),
        projection: "EPSG:4326",
        imageExtent: [-180, -90, 180, 90],
      }));`;
    const aboveTip = [
      WIDTH / 2 + (Math.PI / 2 - 0.37) / 0.0055,
      HEIGHT / 2 - (Math.PI / 4 - 0.3) / 0.0055 - 4,
    ];
    expect((await withMap(view)).at(aboveTip)).toEqual(WHITE);
    expect((await withMap(view + other)).at(aboveTip)).toBeNear(colorOf([90, 44]), 14);
  });
});
