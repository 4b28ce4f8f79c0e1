// Layouts that are made ring by ring, at sizes that take several blocks, bands and zones.
import fc from "fast-check";
import {
  createMap,
  doubleHealpix,
  healpix,
  hexagonal,
  imageToMap,
  mapToImage,
  openMap,
  toFits,
  triangular,
  UNSEEN,
} from "fits-hpx";
import { expect, test } from "vitest";
import { dataOffset, indices, mapFile, TYPES } from "../support/fits.js";
import { thereAndBack } from "../support/maps.js";
import { random, range, sum } from "../support/sphere.js";

const packed = (values, cards) => mapFile([{ name: "SIGNAL", values, repeat: values.length / 12 }], cards);

const pixelsOf = (file) => file.subarray(dataOffset(file.subarray(0, 10 * 2880)));

/** Of a map whose cells hold their indices, pixels taken at random hold the cell that the header gives. */
async function expectPlaced(image, grid) {
  const pixels = await image.values();
  const [width] = image.shape;
  const next = random(grid.size);
  const taken = range(600)
    .map(() => Math.floor(next() * pixels.length))
    .filter((i) => pixels[i] >= 0);
  const world = image.wcs.pixelToWorldMany([taken.map((i) => i % width), taken.map((i) => (i / width) | 0)]);
  expect(grid.pixelAtMany(...world)).toBeNear(
    taken.map((i) => pixels[i]),
    0,
  );
}

test("a RING map of any nside and type comes back from any layout", () => {
  const layouts = fc.constantFrom("rotated", "xph-north", "xph-south", "facets", "double", "cube");
  const types = fc.constantFrom(...TYPES.filter((Type) => Type !== Uint8Array));
  const check = async (nside, layout, Type, center) => {
    const values = indices(12 * nside ** 2, Type);
    const { back } = await thereAndBack(packed(values, { TNULL1: -1 }), { layout, center });
    expect(await back.storedValues()).toHaveBytes(values);
  };
  const property = fc.asyncProperty(
    fc.integer({ min: 60, max: 140 }),
    layouts,
    types,
    fc.constantFrom(0, 90, 180),
    check,
  );
  return fc.assert(property, { numRuns: 5 });
});

test.each([triangular({ nside: 150 }), hexagonal({ nside: 500 }), doubleHealpix({ nside: 170 })])(
  "a large $name map is laid out as its header says, and comes back",
  async (grid) => {
    const values = indices(grid.size, Float64Array);
    const { image, back } = await thereAndBack(createMap({ grid, values, frame: "icrs" }));
    await expectPlaced(image, grid);
    expect(await back.storedValues()).toHaveBytes(values);
  },
);

test.each(["double", "cube"])("RING and NESTED give the same %s, and NESTED comes back", async (layout) => {
  const grid = healpix({ nside: 256, ordering: "nested" });
  const ring = indices(grid.size, Float64Array);
  const nested = grid.toRingMany(ring);
  const { file, back } = await thereAndBack(packed(nested, { ORDERING: "NESTED" }), { layout });
  const fromRing = await toFits(await mapToImage(await openMap(packed(ring)), { layout }));
  expect(pixelsOf(file)).toHaveBytes(pixelsOf(fromRing));
  expect(await back.storedValues()).toHaveBytes(nested);
});

// Floats that are scaled take the TypeScript twin of the kernel.
test.each([
  [Float32Array, 1],
  [Float32Array, 2],
  [Float64Array, 1],
  [Float64Array, 2],
])("the corners of %o scaled by %i are the means of the cells that are not blank", async (Type, TSCAL1) => {
  const [grid, double] = [healpix({ nside: 11 }), doubleHealpix({ nside: 11 })];
  const next = random(5);
  // The south has no blanks, which is a path of its own in the kernel.
  const stored = indices(grid.size, Type).map((cell) => {
    const blank = cell < grid.size / 2 ? [NaN, UNSEEN][Math.floor(5 * next())] : undefined;
    return blank ?? (next() * 999) | 0;
  });
  const map = await openMap(packed(stored, { TSCAL1 }));
  const meeting = range(double.size).map(() => []);
  for (const [cell, value] of (await map.values()).entries()) {
    if (Number.isNaN(value)) continue;
    for (const point of [grid.center(cell), ...grid.boundary(cell)])
      meeting[double.pixelAt(...point)].push(value);
  }
  const doubled = await imageToMap(await mapToImage(map, { layout: "double" }), { grid: "double" });
  expect(await doubled.values()).toBeNear(Type.from(meeting.map((values) => sum(values) / values.length)), 0);
});
