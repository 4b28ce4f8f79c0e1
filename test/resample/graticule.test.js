// Between HEALPix and an upright cylindrical image, overlaps are exact. A pixel's area is Δλ · Δ(sin φ).
import fc from "fast-check";
import { createMap, healpix, mosaic, openImage, project } from "fits-hpx";
import { expect, test } from "vitest";
import { imageFile, indices } from "../support/fits.js";
import { range } from "../support/sphere.js";

const RADIANS = Math.PI / 180;
/** An overlap of less than 1e-7 of a cell or pixel is given to its neighbors. */
const SLIVERS = 1e-6;
/** For each projection: the y of its top edge here, and sin φ at any y. */
const CYLINDERS = {
  CAR: [90, (y) => Math.sin(Math.max(-90, Math.min(y, 90)) * RADIANS)],
  CEA: [1 / RADIANS, (y) => Math.max(-1, Math.min(y * RADIANS, 1))],
  MER: [150, (y) => Math.tanh(y * RADIANS)],
};

const grids = fc
  .record({
    H: fc.constantFrom(1, 3, 4, 4, 4, 6),
    K: fc.constantFrom(2, 3, 3, 3, 4),
    nside: fc.constantFrom(1, 2, 3, 8, 16),
    ordering: fc.constantFrom("ring", "nested"),
  })
  .filter(({ nside, ordering }) => ordering === "ring" || nside !== 3);

const sides = { width: fc.integer({ min: 1, max: 50 }), height: fc.integer({ min: 1, max: 30 }) };
const senses = { across: fc.constantFrom(1, -1), up: fc.constantFrom(1, -1) };
const CRVAL1 = fc.constantFrom(0, 180, 45, 301.7);

/** `part` is how much of the projection it spans each way, and `rise` how far it is moved, in pixels. */
function cylinder({ code, width, height, across, up, CRVAL1, part = 1, rise = 0 }) {
  const [top, sineAt] = CYLINDERS[code];
  const [CDELT1, CDELT2] = [(across * part * 360) / width, (up * part * 2 * top) / height];
  const [CRPIX1, CRPIX2] = [(width + 1) / 2, (height + 1) / 2 + rise];
  const names = { CTYPE1: `RA---${code}`, CTYPE2: `DEC--${code}` };
  const edge = (row) => sineAt(CDELT2 * (row + 0.5 - CRPIX2));
  const areas = range(width * height).map((pixel) => {
    const row = Math.floor(pixel / width);
    return Math.abs(CDELT1 * RADIANS * (edge(row + 1) - edge(row)));
  });
  return { cards: { ...names, CRVAL1, CRVAL2: 0, CRPIX1, CRPIX2, CDELT1, CDELT2 }, areas };
}

const images = fc.record({
  ...sides,
  ...senses,
  CRVAL1,
  code: fc.constantFrom("CAR", "CEA", "MER"),
  part: fc.constantFrom(1, 1, 0.3, 0.01),
  rise: fc.constantFrom(0, 0.5, -0.3),
});

test("an even amount gives each pixel its own area", async () => {
  const check = async (options, image) => {
    const grid = healpix(options);
    const { cards, areas } = cylinder(image);
    const values = new Float64Array(grid.size).fill((4 * Math.PI) / grid.size);
    const like = { NAXIS1: image.width, NAXIS2: image.height, ...cards };
    const ours = await project(createMap({ grid, values, frame: "icrs" }), { like, method: "conserve" });
    expect((await ours.values()).map((value, i) => value / areas[i])).toBeNear(
      areas.map(() => 1),
      SLIVERS,
    );
  };
  await fc.assert(fc.asyncProperty(grids, images, check), { seed: 16, numRuns: 60 });
});

test("pixels that hold their areas give each cell its own", async () => {
  const wholeSkies = fc.record({ ...sides, ...senses, CRVAL1, code: fc.constantFrom("CAR", "CEA") });
  const check = async (options, image) => {
    const grid = healpix(options);
    const { cards, areas } = cylinder(image);
    const opened = await openImage(imageFile(Float64Array.from(areas), [image.width, image.height], cards));
    const ours = await mosaic(opened, { grid, method: "conserve" });
    expect(await ours.values()).toBeNear(new Float64Array(grid.size).fill((4 * Math.PI) / grid.size), 1e-12);
  };
  await fc.assert(fc.asyncProperty(grids, wholeSkies, check), { seed: 16, numRuns: 40 });
});

test("a pixel has the bits of the cells under its points", async () => {
  const check = async (options, image) => {
    const grid = healpix(options);
    const values = new Int32Array(grid.size).map((_, cell) => 1 << (cell % 29));
    const like = { NAXIS1: image.width, NAXIS2: image.height, ...cylinder(image).cards };
    const map = createMap({ grid, values, name: "FLAGS", frame: "icrs" });
    const projected = await project(map, { like, method: "area" });
    const ours = await projected.values();
    const pixels = indices(ours.length, Float64Array);
    for (const [right, up] of [
      [-0.4903, 0.4871],
      [0.4913, -0.4857],
      [0.0131, 0.0173],
    ]) {
      const xs = pixels.map((pixel) => (pixel % image.width) + right);
      const ys = pixels.map((pixel) => Math.floor(pixel / image.width) + up);
      const cells = grid.pixelAtMany(...projected.wcs.pixelToWorldMany([xs, ys]));
      expect([...pixels].filter((pixel) => values[cells[pixel]] & ~ours[pixel])).toEqual([]);
    }
  };
  await fc.assert(fc.asyncProperty(grids, images, check), { seed: 16, numRuns: 30 });
});

test("a cell that holds more pixels than a batch is merged whole", async () => {
  const [width, height] = [1600, 800];
  const { cards } = cylinder({ code: "CEA", width, height, across: -1, up: 1, CRVAL1: 0 });
  const image = await openImage(imageFile(new Float32Array(width * height).fill(1), [width, height], cards));
  const map = await mosaic(image, { grid: healpix({ nside: 1, H: 1, K: 2 }), method: "conserve" });
  expect([...(await map.values())]).toEqual([(width * height) / 2, (width * height) / 2]);
});
