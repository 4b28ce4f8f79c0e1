import { imageToMap, mapToImage, openImage, openMap, UNSEEN } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { dataOffset, indices, mapFile, TYPES } from "../support/fits.js";
import { filled, thereAndBack } from "../support/maps.js";
import { sum } from "../support/sphere.js";

/** The pixels that are not blank, and where the header says that they are. */
async function filledPixels(image) {
  const pixels = await image.values();
  const [width] = image.shape;
  const [values, xs, ys] = [0, 1, 2].map(() => new Float64Array(pixels.length));
  let count = 0;
  for (let i = 0; i < pixels.length; i++) {
    if (Number.isNaN(pixels[i])) continue;
    values[count] = pixels[i];
    xs[count] = i % width;
    ys[count++] = Math.floor(i / width);
  }
  const world = image.wcs.pixelToWorldMany([xs.subarray(0, count), ys.subarray(0, count)]);
  return { values: values.subarray(0, count), world };
}

// Nside 70 has several blocks of rings, and bands that cut facets. Nside 256 has several tiles a facet.
describe.each([
  [1, "RING"],
  [3, "RING"],
  [70, "RING"],
  [1, "NESTED"],
  [8, "NESTED"],
  [256, "NESTED"],
])("nside %i %s", (nside, ORDERING) => {
  const values = indices(12 * nside ** 2, nside === 70 ? Float64Array : Float32Array);
  const file = mapFile([{ name: "SIGNAL", values, repeat: nside ** 2 }], { ORDERING });
  test.each(["split", "lower", "upper", "both"])(
    "seam %s puts each cell where its header says",
    async (seam) => {
      const { map, image, back } = await thereAndBack(file, { seam });
      const pixels = await filledPixels(image);
      expect(image.shape).toEqual([5 * nside, 5 * nside]);
      expect(pixels.values).toHaveBytes(map.grid.pixelAtMany(...pixels.world));
      expect(pixels.values.length).toBe((seam === "both" ? 13 : 12) * nside ** 2);
      expect(back.grid.parameters).toEqual(map.grid.parameters);
      expect(await back.storedValues()).toHaveBytes(values);
    },
  );
});

test("lower and upper rejoin the facet in their own corner, where the header finds it", async () => {
  for (const [seam, corner] of [
    ["lower", 0],
    ["upper", 19],
  ]) {
    const image = await mapToImage(await openMap(mapFile(indices(192))), { seam });
    const values = await image.values();
    expect([values[21 * corner] >= 0, values[21 * (19 - corner)]]).toEqual([true, NaN]);
    expect(image.wcs.worldToPixel(image.wcs.pixelToWorld([corner, corner]))).toBeNear([corner, corner], 1e-9);
  }
});

test.each(TYPES)("%o keeps its type and its bits", async (Type) => {
  const values = new Type(
    Uint8Array.from({ length: 192 * Type.BYTES_PER_ELEMENT }, (_, i) => (i * i * 31 + i) % 251).buffer,
  );
  expect(await (await thereAndBack(mapFile(values))).back.storedValues()).toHaveBytes(values);
});

test.each([Float32Array, Float64Array])(
  "UNSEEN in %o is blank in the image, and stays apart from NaN",
  async (Type) => {
    const values = Type.from([UNSEEN, NaN, Math.fround(UNSEEN), -0, Infinity, 1, 2, 3, 4, 5, 6, 7]);
    const { image, back } = await thereAndBack(mapFile(values));
    expect(filled(await image.values())).toHaveLength(9);
    expect(await back.storedValues()).toHaveBytes(values);
  },
);

test("an int64 past 2^53 survives", async () => {
  const { back } = await thereAndBack(mapFile(new BigInt64Array(12).fill(9007199254740993n)));
  expect((await back.storedValues())[5]).toBe(9007199254740993n);
});

test("BLANK is a value that the data does not use", async () => {
  const values = Int16Array.from({ length: 48 }, (_, i) => i - 32768);
  const { image, back } = await thereAndBack(mapFile(values));
  expect([image.type, values.includes(image.header.get("BLANK"))]).toEqual(["int16", false]);
  expect(filled(await image.values())).toHaveLength(48);
  expect(await back.storedValues()).toEqual(values);
});

test("the type widens when every value is taken, and narrows again", async () => {
  const { image, back } = await thereAndBack(mapFile(indices(768, Uint8Array)));
  expect([image.type, filled(await image.values()).length]).toEqual(["int16", 768]);
  expect(await back.storedValues()).toEqual(indices(768, Uint8Array));
});

test("scaling, nulls, names, the frame and the user's cards come back", async () => {
  const own = { POLCCONV: "IAU", COORDSYS: "E", CRVAL1: 7, EXTNAME: "SKY", FREQ: 143.5 };
  const lines = ["HISTORY made by a test", "HIERARCH MY LONG KEY = 'kept'"];
  const file = mapFile(indices(48, Int32Array), {
    TSCAL1: 0.1,
    TZERO1: 3,
    TNULL1: 5,
    TUNIT1: "mK",
    ...own,
    lines,
  });
  const { map, image, back } = await thereAndBack(file);
  expect([image.header.get("BUNIT"), image.header.get("CTYPE1"), image.header.get("CRVAL1")]).toEqual([
    "mK",
    "ELON-HPX",
    0,
  ]);
  expect(back.columns).toEqual([{ name: "SIGNAL", unit: "mK", type: "int32", kind: "intensity" }]);
  expect(await back.values()).toEqual(await map.values());
  expect(back.header.toString()).toBe(map.header.toString());
  expect(back.header.cards).toHaveLength(7);
});

test("the default image keeps a total", async () => {
  const image = await mapToImage(await openMap(mapFile(new Float32Array(48).fill(1))));
  expect(sum(filled(await image.values()))).toBe(48);
});

test("a pixel that was edited past its column's type is not cut down", async () => {
  const { file } = await thereAndBack(mapFile(indices(768, Uint8Array)));
  new DataView(file.buffer).setInt16(dataOffset(file) + 2 * (20 * 40 + 20), 1000);
  const map = await imageToMap(await openImage(file));
  expect(await map.values()).toContain(1000);
  expect(map.warnings.join()).toMatch(/no longer fits its uint8/);
});
