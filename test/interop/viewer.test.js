import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { decode } from "fast-png";
import { healpix, openImage } from "fits-hpx";
import { serveViewer } from "fits-hpx/node";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { workspace } from "../support/command.js";
import { imageFile, indices, mapFile } from "../support/fits.js";
import { arc } from "../support/sphere.js";
import { openViewer } from "../support/viewer-page.js";
import { HEALPY_DATA, usePeers } from "./peer.js";

const peer = usePeers();
const WMAP = join(HEALPY_DATA, "wmap_band_iqumap_r9_7yr_W_v4_udgraded32.fits");
const EARTH = "fixtures/coast-distance.fits";
let browser;

beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

async function view(inputs, { hash = "", ...options } = {}) {
  const server = await serveViewer(inputs, { port: 0 });
  onTestFinished(() => server.close());
  return openViewer(browser, server.url + hash, options);
}

/** A picture's `at(x, y)`, as [red, green, blue]. */
function colorsOf(png) {
  const { width, channels, data } = decode(png);
  return (x, y) => [...data.subarray(channels * (y * width + x), channels * (y * width + x) + 3)];
}

test("a dropped map reads out as healpy reads it, and a layout saves the command's file", async () => {
  const { text, drop, choose, readAt, save } = await view([EARTH]);
  const { hpx, read } = workspace();
  expect(await text("facts")).toMatch("COAST_DISTANCE");
  await drop("wmap.fits", readFileSync(WMAP));
  await choose("column", "Q_STOKES");
  const values = await peer("files.read_map", WMAP, 1);
  for (const form of ["MOL", "rotated", "xph-north"]) {
    await choose("form", form);
    const [lon, lat, cell, value] = await readAt(420 + form.length, 290);
    expect(cell).toBe(await peer("files.cell_at", 32, lon, lat));
    expect(Math.fround(value)).toBe(values[cell]);
    if (form === "MOL") continue;
    hpx(["image", WMAP, `${form}.fits`, "--layout", form, "--column", "2"]);
    expect(await save("fits")).toHaveBytes(read(`${form}.fits`));
  }
  await choose("form", "rotated");
  await choose("H", "6");
  expect((await openImage(await save("fits"))).wcs.projection.parameters).toEqual({ H: 6, K: 3 });

  await choose("form", "MOL");
  await drop("image.fits", read("rotated.fits"));
  const [lon, lat, cell, value] = await readAt(380, 300);
  expect([cell, Math.fround(value)]).toEqual([await peer("files.cell_at", 32, lon, lat), values[cell]]);
});

test.each([
  ["webgl2", true],
  ["2d", false],
])("with %s, a drag shows what the finished picture will, and keeps its point", async (painter, hasWebgl) => {
  const hash = "#form=SIN&graticule=0&coasts=0";
  const { page, idle, reading, readAt } = await view([EARTH], { hash, hasWebgl });
  const box = await page.locator("#sky").boundingBox();
  const start = await readAt(540, 240);
  // East is to the right.
  expect(start[0]).toBeGreaterThan(10);
  // With the clock stopped the view never rests, so the frame on the screen is one of the drag.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.mouse.down();
  await page.mouse.move(box.x + 220, box.y + 300, { steps: 4 });
  await page.clock.runFor(50);
  const moving = colorsOf(await page.screenshot({ clip: box }));
  expect(await page.getAttribute("#sky", "data-state")).toBe("drawing");
  await page.mouse.up();
  await page.clock.resume();
  await idle();
  expect(await page.getAttribute("#sky", "data-painter")).toBe(painter);
  expect((await reading()).slice(0, 2)).toBeAt(start.slice(0, 2), 1e-3);
  const still = colorsOf(await page.screenshot({ clip: box }));
  // The right half has come from the far side.
  for (let x = 200; x <= 600; x += 50) expect(moving(x, 260)).toBeNear(still(x, 260), 20);
  expect(new Set([200, 400, 600].map((x) => String(still(x, 260)))).size).toBe(3);
});

test("Save gives the screen: its colors as PNG, its overlays as SVG, and its values as FITS", async () => {
  const hash = "#form=SIN&at=20,50&fov=60&roll=25&contour=1&levels=500";
  const { page, drop, readAt, save } = await view([EARTH], { hash });
  const place = { type: "Feature", properties: { name: "<b>Oslo" } };
  await drop(
    "oslo.geojson",
    JSON.stringify({ ...place, geometry: { type: "Point", coordinates: [10.7, 59.9] } }),
  );
  const [lon, lat, , value] = await readAt(301, 203);
  const screen = colorsOf(await page.screenshot({ clip: await page.locator("#sky").boundingBox() }));
  const png = colorsOf(await save("png"));
  for (let x = 20; x < 600; x += 37) expect(png(x, 333)).toBeNear(screen(x, 333), 4);
  const svg = String(await save("svg"));
  for (const part of ['class="graticule"', 'class="coasts"', 'class="contours"', "&lt;b&gt;Oslo"])
    expect(svg).toMatch(part);
  const image = await openImage(await save("fits"));
  expect(image.wcs.pixelToWorld([300.5, image.shape[1] - 203.5])).toBeAt([lon, lat], 0.06);
  expect(await image.valueAt(lon, lat)).toBeNear(value, 40);
});

test("the frame, the place and the settings last: to another file, and through the address", async () => {
  const { path } = workspace({
    "one.fits": mapFile(indices(768), { COORDSYS: "G" }),
    "two.fits": mapFile(indices(12288), { COORDSYS: "C" }),
  });
  const { page, text, idle, choose, goTo, reading } = await view([path("one.fits"), path("two.fits")]);
  await choose("frame", "icrs");
  await choose("colormap", "magma");
  await goTo("17h45m37.2s -28d56m10s");
  // That is the Galactic center, and the map's own cells are Galactic.
  expect(arc(healpix({ nside: 8 }).center((await reading())[2]), [0, 0])).toBeLessThan(6);
  expect(await text("sexagesimal")).toBe("17h45m37.20s -28°56′10.0″");
  await page.selectOption("#inputs", "two.fits");
  await idle();
  for (const isReloaded of [false, true]) {
    if (isReloaded) await page.reload().then(idle);
    const [lon, lat, cell, value] = await reading();
    expect([lon, lat]).toBeAt([266.405, -28.936], 0.002);
    expect([cell, value]).toEqual(Array(2).fill(await peer("files.cell_at", 32, lon, lat)));
    expect([await text("name"), await page.inputValue("[name=colormap]")]).toEqual(["two.fits", "magma"]);
  }
  await goTo("somewhere");
  expect(await text("error")).toMatch(/^“Go to” takes a point/);
});

test("a small signal is framed, its cells are outlined, and the limits can follow the view", async () => {
  const grid = healpix({ nside: 256 });
  const distances = Float32Array.from({ length: grid.size }, (_, cell) => arc(grid.center(cell), [200, -40]));
  const values = distances.map((distance) => (distance < 5 ? 10 - distance : 0));
  const { path } = workspace({ "spot.fits": mapFile(values, { COORDSYS: "C" }) });
  const { page, idle, choose, reading, save } = await view([path("spot.fits")]);
  expect((await reading()).slice(0, 2)).toBeAt([200, -40], 0.5);
  expect(String(await save("svg"))).not.toMatch('class="cells"');
  for (let i = 0; i < 6; i++) await page.click("#zoom-in");
  await idle();
  expect(String(await save("svg"))).toMatch('class="cells"');
  const least = async () => Number(await page.getAttribute("[name=min]", "placeholder"));
  expect(await least()).toBe(0);
  await choose("follow", true);
  expect(await least()).toBeGreaterThan(8);
});

test("an image has its HDUs and planes, and a part of it is saved with its own pixels", async () => {
  const cube = imageFile(indices(40 * 30 * 2), [40, 30, 2], { EXTNAME: "CUBE", BUNIT: "Jy sr-1" }, true);
  const { page, text, idle, drop, choose, goTo, save } = await view([]);
  expect(await page.isVisible("#welcome")).toBe(true);
  await drop("two.fits", Buffer.concat([imageFile(new Float32Array(16), [4, 4]), cube]));
  await choose("hdu", "1");
  await choose("column", { index: 1 });
  await goTo("11 21");
  await expect.poll(() => text("value")).toBe(`${1200 + 20 * 40 + 10} Jy sr⁻¹`);
  expect(await text("cell")).toBe("11, 21");
  for (let i = 0; i < 4; i++) await page.click("#zoom-in");
  await idle();
  const part = await openImage(await save("fits"));
  const [x, y] = part.wcs.worldToPixel([11, 21, 1]);
  expect(part.shape[0]).toBeLessThan(15);
  expect((await part.values(1))[y * part.shape[0] + x]).toBe(2010);
});

test("a bad file gets the command's message, and markup in a header stays text", async () => {
  const { page, text, drop, choose } = await view([EARTH]);
  const short = mapFile(indices(49152)).subarray(0, 20000);
  await drop("short.fits", short);
  expect(`hpx: ${await text("error")}\n`).toBe(
    workspace({ "short.fits": short }).run("image short.fits out.fits").stderr,
  );

  const markup = "<img src=x onerror=alert(1)>";
  await drop(`${markup}.fits`, mapFile([{ name: markup, values: indices(48) }], { OBSERVER: markup }));
  for (const id of ["name", "facts", "header", "settings"]) expect(await text(id)).toMatch(markup);
  expect([await page.locator("img").count(), await page.isVisible("#error")]).toEqual([0, false]);

  await drop("unordered.fits", mapFile(indices(48), { ORDERING: undefined }));
  expect(await text("error")).toMatch("“Assume ordering");
  await choose("assumeOrdering", "nested");
  expect(await text("facts")).toMatch("ordering nested");
});

test("it works by keyboard at phone width", async () => {
  const { page, reading } = await view([EARTH], { viewport: { width: 360, height: 700 } });
  const readAfter = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return reading();
  };
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const [far] = await readAfter("Tab", "Tab", "Tab", "Tab", "ArrowRight");
  expect((await readAfter("0")).slice(0, 2)).toBeAt([0, 0], 1e-5);
  const [near, lat] = await readAfter("+", "+", "ArrowRight");
  expect([far / near, lat]).toBeNear([2.25, 0], 1e-3);
});

test("fitsjs, reading a File in the browser, hands over healpy's values", async () => {
  const contents =
    'import { mapFromFitsjs } from "fits-hpx/fitsjs"; globalThis.mapFromFitsjs = mapFromFitsjs;';
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    write: false,
  });
  const page = await browser.newPage();
  for (const script of [{ path: "node_modules/fitsjs/lib/fits.js" }, { content: outputFiles[0].text }])
    await page.addScriptTag(script);
  const values = await page.evaluate(
    async (bytes) => {
      const fits = await new Promise(
        (resolve) => new globalThis.astro.FITS(new File([Uint8Array.from(bytes)], "map.fits"), resolve),
      );
      return [...(await (await globalThis.mapFromFitsjs(fits.getHDU())).values({ column: 2 }))];
    },
    [...readFileSync(WMAP)],
  );
  expect(values).toEqual(await peer("files.read_map", WMAP, 2));
});
