import {
  createMap,
  healpix,
  hexagonal,
  listProjections,
  mosaic,
  openImage,
  openMap,
  project,
  toFits,
} from "fits-hpx";
import { describe, expect, test } from "vitest";
import { imageFile, indices, mapFile } from "../support/fits.js";
import { filled, worldOf } from "../support/maps.js";
import { finePoints, noiseMap, smoothMap, smoothSky } from "../support/skies.js";
import { range, sum, zip } from "../support/sphere.js";

const CODES = listProjections().flatMap(({ code }) => (code.length === 3 ? [code] : []));
const PART_OF_THE_SKY = ["AZP", "SZP", "TAN", "STG", "SIN", "AIR", "MER", "COP", "COO"];
const constant = (grid) => createMap({ grid, values: new Float64Array(grid.size).fill(7), frame: "icrs" });
const reopened = async (image) => openImage(await toFits(image));

test.each(CODES)(
  "%s alone frames the sky, with blanks off it and a total that is kept",
  async (projection) => {
    const grid = healpix({ nside: 8 });
    for (const method of ["nearest", "bilinear", "average"]) {
      const image = await reopened(await project(constant(grid), { projection, method }));
      expect(await image.values()).toBeNear(
        worldOf(image)[0].map((lon) => (lon >= 0 ? 7 : NaN)),
        1e-11,
      );
    }
    const total =
      sum(filled(await (await project(constant(grid), { projection, method: "conserve" })).values())) /
      (7 * grid.size);
    if (PART_OF_THE_SKY.includes(projection)) expect(total).toBeGreaterThan(0.25);
    else expect(total).toBeNear(1, 1e-9);
  },
);

test("longitude runs left on the sky and right on a planet, at the map's resolution", async () => {
  const values = indices(12288);
  const [sky, earth] = await Promise.all(
    ["galactic", "terrestrial"].map((frame) =>
      project(createMap({ grid: healpix({ nside: 32 }), values, frame }), { projection: "CAR" }),
    ),
  );
  expect([sky.shape, Math.sign(sky.wcs.matrix[0][0]), Math.sign(earth.wcs.matrix[0][0])]).toEqual([
    [198, 99],
    -1,
    1,
  ]);
});

const FINE_NSIDE = 500;
const AREA_GRIDS = [healpix({ nside: 4 }), healpix({ nside: 32 }), hexagonal({ nside: 10 })];
const fineCells = AREA_GRIDS.map((grid) => grid.pixelAtMany(...finePoints("icrs", FINE_NSIDE)));

/** The pixel under each of the fine points, or -1. */
function finePixels({ wcs, shape: [width, height] }, frame = "icrs") {
  const [xs, ys] = wcs.worldToPixelMany(finePoints(frame, FINE_NSIDE));
  for (let i = 0; i < xs.length; i++) {
    const x = Math.round(xs[i]);
    const y = Math.round(ys[i]);
    xs[i] = x >= 0 && x < width && y >= 0 && y < height ? y * width + x : -1;
  }
  return xs;
}

describe.each([
  { projection: "CAR", size: [40, 20] },
  { projection: "MOL", size: [30, 15], frame: "galactic" },
  { projection: "TAN", size: [12, 9], center: [180, 80], scale: 5 },
  { projection: "HPX", size: [48, 24], center: [30, -20] },
])("areas in %o", (options) => {
  let pixels;
  test.each(AREA_GRIDS)("equal fine sampling, both ways: %#", async (grid) => {
    const map = noiseMap(grid);
    const [given, image] = [
      await map.values(),
      await reopened(await project(map, { ...options, method: "conserve" })),
    ];
    const ours = await image.values();
    const cells = fineCells[AREA_GRIDS.indexOf(grid)];
    pixels ??= finePixels(image, options.frame);
    const [counts, hits, back] = [ours.map(() => 0), ours.map(() => 0), given.map(() => 0)];
    for (let i = 0; i < pixels.length; i++) {
      if (pixels[i] < 0) continue;
      counts[pixels[i]] += (given[cells[i]] * grid.size) / cells.length;
      hits[pixels[i]]++;
    }
    expect(ours.map((value) => value || 0)).toBeNear(counts, 0.02 * Math.max(...counts));

    for (let i = 0; i < pixels.length; i++)
      if (pixels[i] >= 0) back[cells[i]] += ours[pixels[i]] / hits[pixels[i]];
    const returned = (await (await mosaic(image, { grid, frame: "icrs", method: "conserve" })).values()).map(
      (value) => value || 0,
    );
    expect(sum(returned) / sum(filled(ours))).toBeNear(1, 1e-9);
    expect(returned).toBeNear(back, grid.size > 1000 ? 0.08 : 0.01);
  });
});

test.each(["nearest", "bilinear", "average"])(
  "by %s, blanks neither spread nor change their neighbors",
  async (method) => {
    const grid = healpix({ nside: 8 });
    const values = new Float32Array(grid.size).map((_, cell) => (cell % 5 === 0 ? -1.6375e30 : 7));
    const image = await project(createMap({ grid, values }), { projection: "CAR", size: [360, 180], method });
    const ours = await image.values();
    const own = grid.pixelAtMany(...worldOf(image)).map((cell) => (cell % 5 === 0 ? NaN : 7));
    expect(new Set(filled(ours))).toEqual(new Set([7]));
    expect(own.filter((value, i) => value === 7 && ours[i] !== 7)).toHaveLength(0);
    if (method !== "average") expect(ours).toEqual(own);
  },
);

test.each(["CAR", "MOL", "AIT", "HPX", "TSC", "ZEA"])(
  "a smooth sky comes back from %s with no line at an edge",
  async (projection) => {
    const image = await reopened(
      await project(smoothMap(healpix({ nside: 64 })), { projection, method: "bilinear" }),
    );
    const grid = healpix({ nside: 40 });
    const wanted = zip(...grid.centerMany(range(grid.size))).map(smoothSky);
    for (const method of ["nearest", "bilinear", "average"])
      expect(await (await mosaic(image, { grid, method })).values(), method).toBeNear(wanted, 0.08);
  },
);

test("a mosaic averages where images overlap, and is blank where there are none", async () => {
  const patch = (value, cards) =>
    openImage(
      imageFile(new Float32Array(400).fill(value), [20, 20], {
        CRPIX1: 10.5,
        CRPIX2: 10.5,
        CDELT1: -0.1,
        CDELT2: 0.1,
        ...cards,
      }),
    );
  const images = [
    await patch(1, { CTYPE1: "GLON-TAN", CTYPE2: "GLAT-TAN", CRVAL1: -1 }),
    await patch(3, { CTYPE1: "RA---SIN", CTYPE2: "DEC--SIN", CRVAL1: 266.405, CRVAL2: -28.936 }),
  ];
  for (const nside of [256, 4096]) {
    const map = await mosaic(images, {
      grid: healpix({ nside }),
      method: nside > 256 ? "bilinear" : "average",
    });
    expect(await map.valueAtMany([358.3, 359.6, 0.6, 5], [0, 0, 0, 0])).toBeNear([1, 2, 3, NaN], 1e-6);
    expect(map.listedCells() !== undefined).toBe(nside > 256);
  }
});

test("a cutout reads only what it needs, and keeps integers whole", async () => {
  const file = mapFile([{ name: "T", values: indices(12 * 512 ** 2, Int32Array), repeat: 1024 }], {
    ORDERING: "NESTED",
    TNULL1: -1,
  });
  let read = 0;
  const source = {
    size: file.length,
    read(offset, into) {
      read += file.copy(into, 0, offset, offset + into.length);
    },
  };
  const map = await openMap(source);
  const image = await project(map, { projection: "TAN", center: [83, 22], size: [64, 64] });
  expect([image.type, await image.values()]).toEqual(["int32", map.grid.pixelAtMany(...worldOf(image))]);
  await (await project(map, { like: image.header, method: "average" })).values();
  expect(read).toBeLessThan(file.length / 20);
});

test("a header to follow may have other axes, and its own order", async () => {
  const like = {
    NAXIS1: 4,
    NAXIS2: 5,
    NAXIS3: 6,
    CTYPE1: "FREQ",
    CTYPE2: "GLAT-ZEA",
    CTYPE3: "GLON-ZEA",
    CRVAL2: 10,
    CRVAL3: 20,
    CRPIX2: 1,
    CRPIX3: 1,
  };
  const image = await project(smoothMap(healpix({ nside: 4 })), { like });
  expect([image.shape, image.wcs.pixelToWorld([0, 0])]).toBeNear([5, 6, 10, 20], 1e-12);
  await expect(project(smoothMap(healpix({ nside: 1 })), { like, scale: 2 })).rejects.toThrow(
    /already gives/,
  );
});
