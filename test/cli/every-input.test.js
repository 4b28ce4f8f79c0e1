// Every command meets every sort of input. Each input shows the same sky: one bright spot.
import { mkdirSync } from "node:fs";
import {
  createMap,
  healpix,
  mapToImage,
  openImage,
  openMap,
  project,
  saveHips,
  toCsv,
  toFits,
} from "fits-hpx/node";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, primary, table } from "../support/fits.js";
import { HEADERS } from "../support/headers.js";
import { readPng } from "../support/png.js";
import { arc, spherePoints, zip } from "../support/sphere.js";

const SPOT = [40, 20];
const grid = healpix({ nside: 8 });
const values = indices(grid.size).map((cell) => (arc(grid.center(cell), SPOT) < 20 ? 9 : 1));
const map = createMap({ grid, values, frame: "icrs" });
const points = [...zip(...spherePoints(200)), ...Array(100).fill(SPOT)];
const rows = points.map(String).join("\n");
const [ra, dec] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));

const file = (bytes) => async (space) => space.write("in", await bytes());
const hips = (formats) => (space) => saveHips(space.path("in"), map, { formats });
const ECSV = `# %ECSV 1.0
# ---
# delimiter: ','
# datatype:
# - {name: ra, unit: deg, datatype: float64}
# - {name: dec, unit: deg, datatype: float64}
ra,dec
`;

/** How to make each input, and what `hpx info` calls it. */
const SKIES = {
  "a map": [file(() => toFits(map)), /nside\s+8/],
  "a map as CSV": [file(() => toCsv(map)), /nside\s+8/],
  "an image of cells": [file(async () => toFits(await mapToImage(map))), /HPX/],
  "an ordinary image": [
    file(async () => toFits(await project(map, { projection: "CAR", size: [48, 24] }))),
    /CAR/,
  ],
  "a HiPS": [hips(["fits"]), /HiPS/],
  "a HiPS of colors": [hips(["png"]), /HiPS/],
  "a CSV catalogue": [file(() => `ra,dec\n${rows}`), /catalogue/],
  "an ECSV catalogue": [file(() => ECSV + rows), /catalogue/],
  "a FITS catalogue": [
    file(() =>
      Buffer.concat([
        primary(),
        table([
          { name: "RA", values: ra },
          { name: "DEC", values: dec },
        ]),
      ]),
    ),
    /catalogue/,
  ],
};

/** In colors, the first column is red, which viridis has more of at its top. */
async function expectSpot(sky) {
  const [bright, dim] = await sky.valueAtMany([SPOT[0], 220], [SPOT[1], -20]);
  expect(bright).toBeGreaterThan(2 * dim);
}

describe.each(Object.entries(SKIES))("%s", (name, [make, described]) => {
  const prepared = async () => {
    const space = workspace();
    await make(space);
    return space;
  };

  test("info says what it is", async () => {
    expect((await prepared()).hpx("info in").stdout).toMatch(described);
  });

  test("map, image and tiles keep its spot", async () => {
    const { hpx, path } = await prepared();
    hpx("map in map.fits");
    await expectSpot(await openMap(path("map.fits")));
    hpx("image in image.fits --projection mollweide");
    await expectSpot(await openImage(path("image.fits")));
    // The finer map that a catalogue makes has two thousand tiles, and one such is enough.
    hpx(`tiles in tiles${/(ECSV|FITS) catalogue/.test(name) ? " --nside 8" : ""}`);
    await expectSpot(await openMap(path("tiles")));
  });

  test("image draws it", async () => {
    const { hpx, read } = await prepared();
    hpx("image in figure.png --width 400");
    // The dim sky and the spot each have a color of their own, over more pixels than the color bar gives one.
    const isColor = (pixel) => new Set(pixel.split(",").slice(0, 3)).size > 1;
    const { colors } = readPng(read("figure.png"));
    expect([...colors].filter(([pixel, count]) => isColor(pixel) && count > 200).length).toBeGreaterThan(1);
  });

  test("spectrum finds its power", async () => {
    const [titles, ...lines] = (await prepared()).hpx("spectrum in --lmax 2").stdout.trim().split("\n");
    expect([titles, ...lines.map((line) => Number(line.split(",")[1]) > 0)]).toEqual([
      "ell,TT",
      true,
      true,
      true,
    ]);
  });

  test("coords finds its values, or converts its points", async () => {
    const { hpx } = await prepared();
    if (name.includes("catalogue")) {
      const cells = hpx("coords in --nside 8").stdout.trim().split("\n");
      expect(cells).toEqual(["healpix", ...points.map((point) => String(grid.pixelAt(...point)))]);
      return;
    }
    const [, bright, dim] = hpx(`coords in ${SPOT} 220,-20 --from world --column 1`).stdout.split("\n");
    expect(Number(bright.split(",").at(-1))).toBeGreaterThan(2 * Number(dim.split(",").at(-1)));
  });
});

const NEED_VALUES = [
  "map in out.fits",
  "image in out.png",
  "tiles in out",
  "spectrum in",
  "coords in 1,2 --values",
];

test.each(NEED_VALUES)("%s tells a header what it is", (words) => {
  workspace({ in: HEADERS["car.hdr"] }).refuses(words, 1, /^hpx: in: this is a header with no data, not a/);
});

test.each(["info in", ...NEED_VALUES])("%s says that an empty folder is no HiPS", (words) => {
  const { path, refuses } = workspace();
  mkdirSync(path("in"));
  refuses(words, 1, /^hpx: in: the folder is not a HiPS/);
});
