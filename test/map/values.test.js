import * as hpx from "fits-hpx";
import { expect, test } from "vitest";
import { readPng } from "../support/png.js";

const grid = hpx.healpix({ nside: 4 });
const counting = (size, first) => new Float64Array(size).map((_, cell) => first + cell);
const stokesMap = (on) =>
  hpx.createMap({
    grid: on,
    columns: ["I", "Q", "U"].map((name, i) => ({ name, values: counting(on.size, 1000 * i) })),
    frame: "icrs",
  });
const map = stokesMap(grid);
const lons = Array.from({ length: 500 }, (_, i) => (i * 137.508 + 0.1) % 360);
const lats = lons.map((_, i) => (Math.asin((2 * i + 1.01) / 500 - 1) * 180) / Math.PI);

test.each(["values", "storedValues", "listedValues"])(
  "%s takes a name, a place or options",
  async (method) => {
    for (const choice of ["Q", "q", 1, { column: "Q" }])
      expect(await map[method](choice)).toEqual(counting(192, 1000));
    await expect(map[method]({ colum: "Q" })).rejects.toThrow(/no option 'colum'/);
    await expect(map[method](["Q", "U"])).rejects.toThrow(/one column/);
    await expect(map[method]("V")).rejects.toThrow(/no column 'V'/);
    await expect(map[method](null)).rejects.toThrow(hpx.ParameterError);
  },
);

test("valueAt takes the same, and points as text", async () => {
  const image = await hpx.mapToImage(map, { column: "all" });
  for (const data of [map, image]) {
    for (const choice of ["Q", 1, { column: "Q" }]) expect(await data.valueAt("10", "89", choice)).toBe(1000);
    expect(await data.valueAt("", 89)).toBe(NaN);
    await expect(data.valueAt(0, 0, { colum: "Q" })).rejects.toThrow(/no option 'colum'/);
  }
});

test("an image's planes go by name too", async () => {
  const image = await hpx.mapToImage(map, { column: "all" });
  const expected = (await image.values()).map((value) => value + 1000);
  for (const choice of ["Q", 1, { plane: 1 }, { column: "Q" }])
    expect(await image.values(choice)).toEqual(expected);
  await expect(image.values({ plain: 1 })).rejects.toThrow(/no option 'plain'/);
  await expect(image.values(3)).rejects.toThrow(/from 0 to 2/);
});

test.each([
  ...[undefined, "xph-north", "facets"].map((layout) => [layout, grid]),
  [undefined, hpx.triangular({ nside: 4 })],
  [undefined, hpx.hexagonal({ nside: 4 })],
  [undefined, hpx.doubleHealpix({ nside: 4 })],
  ["cube", hpx.doubleHealpix({ nside: 4 })],
])("layout %s (%#) has the map's value at every point", async (layout, on) => {
  const image = await hpx.mapToImage(stokesMap(on), { column: "all", layout });
  const expected = on.pixelAtMany(lons, lats).map((cell) => 2000 + cell);
  expect(await image.valueAtMany(lons, lats, "U")).toEqual(expected);
});

test("a cutout has no value outside itself, and a whole sky has its poles", async () => {
  const cutout = await hpx.project(map, {
    projection: "gnomonic",
    center: [45, 80],
    size: [9, 9],
    scale: 0.1,
  });
  expect([...(await cutout.valueAtMany([45, 45, 225, 0], [80, 70, -80, 91]))]).toEqual([0, NaN, NaN, NaN]);
  const whole = await hpx.project(map, { projection: "plate carree", size: [72, 36] });
  expect([...(await whole.valueAtMany([45, 45], [90, -90]))]).toEqual([0, 188]);
});

test("a projection's name gives the file that its code gives", async () => {
  const cutout = await hpx.project(map, { projection: "TAN", center: [45, 80], size: [9, 7], scale: 0.1 });
  for (const input of [map, cutout]) {
    const fileOf = async (projection) => hpx.toFits(await hpx.toImage(input, { projection }));
    expect(await fileOf("gnomonic")).toEqual(await fileOf("TAN"));
  }
});

test("createMap makes a partial map from cells in any order", async () => {
  const fine = hpx.healpix({ nside: 2 ** 20, ordering: "nested" });
  const columns = [
    { name: "DEPTH", values: [1.5, 2.5, 3.5] },
    { name: "FLAGS", values: Uint8Array.of(255, 0, 7) },
  ];
  const made = hpx.createMap({ grid: fine, cells: [2 ** 40, 5, 6], columns });
  for (const partial of [made, await hpx.openMap(await hpx.toFits(made))]) {
    expect([...partial.listedCells()]).toEqual([5, 6, 2 ** 40]);
    expect([...(await partial.listedValues("FLAGS"))]).toEqual([0, 7, 255]);
    expect([...(await partial.values({ column: 1, start: 4, count: 4 }))]).toEqual([NaN, 0, 7, NaN]);
    expect(await partial.valueAt(...fine.center(2 ** 40))).toBe(1.5);
  }
});

test.each([Uint8Array, Int16Array, Int32Array, Uint32Array, BigInt64Array])(
  "no listed value of a %o is taken for a blank",
  async (Type) => {
    const bits = BigInt(8 * Type.BYTES_PER_ELEMENT);
    const given = [0n, 1n, -1n, 2n ** (bits - 1n), 2n ** (bits - 1n) - 1n];
    const values = Type.from(given, Type === BigInt64Array ? BigInt : Number);
    const partial = hpx.createMap({ grid, cells: BigInt64Array.of(0n, 1n, 2n, 3n, 4n), values });
    expect([...(await partial.values({ count: 6 }))]).toEqual([...Array.from(values, Number), NaN]);
  },
);

test("bytes that use every value are widened, and bad cells are named", async () => {
  const values = new Uint8Array(256).map((_, i) => i);
  const partial = hpx.createMap({ grid: hpx.healpix({ nside: 8 }), cells: values, values });
  expect([...(await partial.values({ count: 257 }))]).toEqual([...values, NaN]);
  const make = (cells) => () => hpx.createMap({ grid, cells, values: [1, 2] });
  expect(make([3, 3])).toThrow(/lists 3 twice/);
  expect(make([3, 192])).toThrow(/from 0 to 191, got 192/);
  expect(make([3, null])).toThrow(/from 0 to 191/);
  expect(make([3])).toThrow(/1 cells are listed, but VALUE has 2 values/);
});

test("toImageData has north at the top, and is the bare PNG", async () => {
  const latitudes = grid.centerMany(counting(grid.size, 0))[1];
  const image = await hpx.project(hpx.createMap({ grid, values: latitudes }), {
    projection: "MOL",
    size: [64, 32],
  });
  const { width, height, data } = await hpx.toImageData(image, { colormap: "gray" });
  expect([width, height, data.constructor]).toEqual([64, 32, Uint8ClampedArray]);
  const pixel = (x, y) => [...data.subarray(4 * (y * width + x)).subarray(0, 4)];
  expect([pixel(32, 0), pixel(32, 31), pixel(0, 0)]).toEqual([
    [255, 255, 255, 255],
    [0, 0, 0, 255],
    [0, 0, 0, 0],
  ]);
  const png = readPng(await hpx.toPng(image, { colormap: "gray", bare: true }));
  for (let y = 0; y < height; y++) expect(png.at(20, y)).toBe(pixel(20, y).join());
});
