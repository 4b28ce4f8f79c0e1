// What viewers need of a new HiPS, and how its files are made.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { createMap, healpix } from "fits-hpx";
import { openImage, saveHips, setThreads } from "fits-hpx/node";
import jpeg from "jpeg-js";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices } from "../support/fits.js";
import { readPng } from "../support/png.js";
import { range } from "../support/sphere.js";
import { useEagerThreads } from "../support/threads.js";
import { subIndices } from "../support/tiles.js";

/** Each value is its NESTED cell's number. */
function numbered(nside) {
  const grid = healpix({ nside, ordering: "nested" });
  return createMap({ grid, values: indices(grid.size), frame: "icrs" });
}

const namesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /Npix|Allsky|Moc/.test(name))
    .sort();
const contentsOf = (folder) =>
  namesIn(folder).map((name) => [name, readFileSync(join(folder, name), "base64")]);

// HiPS 1.0 §4.3.2: the tiles of order 3 in rows of 27 from the top left.
test.each([
  [32, 4, (cell) => cell],
  [32, 2, (cell) => 4 * cell + 1.5],
  [4, 4, (cell) => cell >> 6],
])("Allsky of nside %i has the 768 tiles of order 3, %i pixels wide", async (nside, tileWidth, valueIn) => {
  const { path, read } = workspace();
  const max = 12 * nside ** 2;
  await saveHips(path("hips"), numbered(nside), { tileWidth, range: [0, 0], colormap: "gray", min: 0, max });
  const [width, height] = [27 * tileWidth, 29 * tileWidth];
  const expected = Array(width * height).fill(NaN);
  const subs = subIndices(tileWidth);
  for (const tile of range(768))
    for (const [at, sub] of subs.entries()) {
      const row = (28 - Math.floor(tile / 27)) * tileWidth + Math.floor(at / tileWidth);
      expected[row * width + (tile % 27) * tileWidth + (at % tileWidth)] = valueIn(tile * subs.length + sub);
    }
  const image = await openImage(path("hips/Norder3/Allsky.fits"));
  expect([image.shape, [...(await image.values())]]).toEqual([[width, height], expected]);
  const png = readPng(read("hips/Norder3/Allsky.png"));
  const grays = expected.map((_, at) => {
    const [gray, , , alpha] = png.at(at % width, height - 1 - Math.floor(at / width)).split(",");
    return alpha === "0" ? NaN : (gray * max) / 255;
  });
  expect(grays).toBeNear(expected, max / 255);
});

// Hipsgen, too, gives nside 16 tiles of 2 pixels.
test.each([
  [8, 0, 8],
  [16, 3, 2],
  [64, 3, 8],
])("a map of nside %i reaches order %i", async (nside, order, width) => {
  const { path, read } = workspace();
  await saveHips(path("hips"), numbered(nside), { range: [1, 1] });
  expect(String(read("hips/properties"))).toMatch(
    new RegExp(`^hips_tile_width += ${width}\nhips_order += ${order}\nhips_order_min += 0$`, "m"),
  );
});

test("a JPEG tile has its cells, top row first", async () => {
  const { path, read } = workspace();
  const grid = healpix({ nside: 16, ordering: "nested" });
  const map = createMap({ grid, values: indices(grid.size).map((cell) => cell % 256), frame: "icrs" });
  const style = { colormap: "gray", min: 0, max: 255 };
  await saveHips(path("hips"), map, { ...style, tileWidth: 16, formats: ["jpeg"], range: [1, 1] });
  expect(namesIn(path("hips"))).toEqual(["Moc.fits", "Norder0/Dir0/Npix1.jpg"]);
  expect(String(read("hips/properties"))).toMatch(/^hips_tile_format += jpeg$/m);
  const { data } = jpeg.decode(read("hips/Norder0/Dir0/Npix1.jpg"));
  const bottomUp = range(256).map((at) => data[4 * (16 * (15 - (at >> 4)) + (at % 16))]);
  expect(bottomUp).toBeNear(subIndices(16), 8);
});

test("the files are the same for any number of threads, for parts, and after a stop", async () => {
  const warned = useEagerThreads();
  const { path } = workspace();
  const run = (name, options) =>
    saveHips(path(name), numbered(4), { tileWidth: 4, formats: ["png", "jpeg", "fits"], ...options });
  setThreads(1);
  const told = [];
  await run("alone", { onProgress: (done) => told.push(done) });
  expect([told.length > 12, told.at(-1), told]).toEqual([true, 1, told.toSorted((a, b) => a - b)]);
  await Promise.all([3, 2, 1].map((share) => run("parts", { part: [share, 3] })));

  setThreads(2);
  const controller = new AbortController();
  const onProgress = (done) => done > 0.5 && controller.abort("stop");
  await expect(run("stopped", { part: [1, 1], onProgress, signal: controller.signal })).rejects.toBe("stop");
  expect(namesIn(path("stopped"))).not.toContain("Norder0/Dir0/Npix11.fits");
  const inode = () => statSync(path("stopped/Norder0/Dir0/Npix0.fits")).ino;
  const before = inode();
  await run("stopped");
  expect(inode()).toBe(before);

  const whole = contentsOf(path("alone"));
  expect(whole).toHaveLength(1 + 3 * 13);
  for (const name of ["parts", "stopped"]) expect(contentsOf(path(name))).toEqual(whole);
  expect(warned).not.toHaveBeenCalled();
});
