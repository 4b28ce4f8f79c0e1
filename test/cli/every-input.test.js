// Every command meets every sort of input. Each input shows the same sky: one bright spot.
import { mkdirSync } from "node:fs";
import {
  calc,
  createMap,
  healpix,
  mapToImage,
  openImage,
  openMap,
  project,
  saveHips,
  stats,
  toCsv,
  toFits,
  toImage,
  toMap,
  toMoc,
  toPng,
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

/** One of each sort meets the commands. The other formats meet the calls that the commands make. */
const SORTS = ["a map", "an ordinary image", "a HiPS", "a CSV catalogue"];

/** The dim sky and the spot each have a color of their own, over more pixels than the color bar gives one. */
function expectTwoColors(png) {
  const isColor = (pixel) => new Set(pixel.split(",").slice(0, 3)).size > 1;
  expect(
    [...readPng(png).colors].filter(([pixel, count]) => isColor(pixel) && count > 200).length,
  ).toBeGreaterThan(1);
}

const expectCovered = (moc) => expect([...moc.containsMany([SPOT[0], 220], [SPOT[1], -20])]).toEqual([1, 0]);

test.each(Object.keys(SKIES).filter((name) => !SORTS.includes(name)))(
  "every call keeps the spot of %s",
  async (name) => {
    const space = await prepared(name);
    const input = space.path("in");
    await saveHips(space.path("tiles"), input, { nside: 8 });
    const made = [
      toMap(input),
      toImage(input, { projection: "mollweide" }),
      openMap(space.path("tiles")),
      calc("2 * a", { a: input }),
    ];
    for (const sky of await Promise.all(made)) await expectSpot(sky);
    expectTwoColors(await toPng(await toImage(input, { figure: { width: 400 } }), { width: 400 }));
    expectCovered(await toMoc(input, { above: 0.6 * (await stats(input)).columns[0].max }));
  },
);

async function prepared(name) {
  const space = workspace();
  await SKIES[name][0](space);
  return space;
}

describe.each(SORTS)("%s", (name) => {
  test("map, image and tiles keep its spot", async () => {
    const { hpx, path } = await prepared(name);
    hpx("map in map.fits");
    await expectSpot(await openMap(path("map.fits")));
    hpx("image in image.fits --projection mollweide");
    await expectSpot(await openImage(path("image.fits")));
    hpx("tiles in tiles");
    await expectSpot(await openMap(path("tiles")));
  });

  test("image draws it", async () => {
    const { hpx, read } = await prepared(name);
    hpx("image in figure.png --width 400");
    expectTwoColors(read("figure.png"));
  });

  test("stats, calc and region find its spot", async () => {
    const { hpx, path } = await prepared(name);
    const [near, far] = await Promise.all(
      [SPOT, [220, -20]].map((point) => stats(path("in"), { within: `disc:${point},12` })),
    );
    expect(near.columns[0].mean).toBeGreaterThan(2 * far.columns[0].mean);
    const [{ max }] = JSON.parse(hpx("stats in --json").stdout).columns;
    hpx("calc 2*a in twice.fits");
    await expectSpot(await openMap(path("twice.fits")));
    hpx(`region in spot.fits --above ${0.6 * max}`);
    expectCovered(await toMoc(path("spot.fits")));
  });
});

describe.each(Object.entries(SKIES))("%s", (name, [, described]) => {
  test("info says what it is", async () => {
    expect((await prepared(name)).hpx("info in").stdout).toMatch(described);
  });

  test("spectrum finds its power", async () => {
    const [titles, ...lines] = (await prepared(name)).hpx("spectrum in --lmax 2").stdout.trim().split("\n");
    expect([titles, ...lines.map((line) => Number(line.split(",")[1]) > 0)]).toEqual([
      "ell,TT",
      true,
      true,
      true,
    ]);
  });

  test("coords finds its values, or converts its points", async () => {
    const { hpx } = await prepared(name);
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
  "stats in",
  "calc a in out.fits",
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
