import { mkdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { openImage, toMap } from "../../dist/node/index.js";
import { workspace } from "../support/command.js";

const RADIANS = Math.PI / 180;
const EAST = { units: "degrees_east" };
const NORTH = { units: "degrees_north" };

const steps = (first, step, count) => Array.from({ length: count }, (_, i) => first + i * step);
const noise = (i) => 1 + ((i * i * 0.7548776662) % 1) * 9;

/** A Zarr 2 store of raw arrays, each as [dimensions, shape, values, attributes]. */
function stored(arrays) {
  const { path, ...rest } = workspace();
  mkdirSync(path("in.zarr"));
  writeFileSync(path("in.zarr/.zgroup"), '{"zarr_format":2}');
  for (const [name, [dimensions, shape, values, attributes]] of Object.entries(arrays)) {
    const write = (file, contents) => writeFileSync(path(`in.zarr/${name}/${file}`), contents);
    const dtype = values instanceof Float32Array ? "<f4" : "<f8";
    mkdirSync(path(`in.zarr/${name}`));
    const nothing = { compressor: null, filters: null, fill_value: null };
    write(".zarray", JSON.stringify({ zarr_format: 2, shape, chunks: shape, dtype, order: "C", ...nothing }));
    write(".zattrs", JSON.stringify({ ...attributes, _ARRAY_DIMENSIONS: dimensions }));
    write(shape.map(() => 0).join("."), values instanceof Float32Array ? values : Float64Array.from(values));
  }
  return { store: path("in.zarr"), path, ...rest };
}

function grid(lons, lats, { units = "mm", lon = EAST, lat = NORTH, more } = {}) {
  const values = steps(0, 1, lons.length * lats.length).map(noise);
  const arrays = {
    x: [["x"], [lons.length], Float32Array.from(lons), lon],
    y: [["y"], [lats.length], Float32Array.from(lats), lat],
    rain: [["y", "x"], [lats.length, lons.length], values, { units }],
  };
  return { values, ...stored({ ...arrays, ...more }) };
}

function integralOfGrid(values, width, step, edges) {
  const band = (row) => Math.abs(Math.sin(edges[row + 1] * RADIANS) - Math.sin(edges[row] * RADIANS));
  return values.reduce((sum, value, i) => sum + value * band(Math.floor(i / width)) * step * RADIANS, 0);
}

async function totalOf(map, weight = (cell) => map.grid.area(cell)) {
  return (await map.values()).reduce((sum, value, cell) => sum + (value * weight(cell) || 0), 0);
}

test.each([
  ["from 0 to 360", steps(5, 10, 36), steps(-85, 10, 18)],
  ["falling, with rows on the poles", steps(170, -10, 36), steps(90, -10, 19)],
  ["past 360", steps(21, 2, 180), steps(-80, 20, 9)],
  ["across 0, as 350 then 0", [340, 350, 0, 10], steps(30, 5, 4)],
  ["in single precision", steps(200.05, 0.1, 70), steps(-40.05, 0.1, 30)],
])("a grid %s has each value at its coordinates", async (_, lons, lats) => {
  const { store, values } = grid(lons, lats);
  const image = await openImage(store);
  const found = await image.valueAtMany(
    lats.flatMap(() => lons),
    lats.flatMap((lat) => lons.map(() => lat * 0.9999)),
  );
  expect([...found]).toEqual(values);
  expect(image.wcs.matrix[0][0]).toBeGreaterThan(0);
});

test.each([
  [{ standard_name: "longitude" }, { standard_name: "latitude" }],
  [
    { axis: "X", units: "degrees" },
    { axis: "Y", units: "degrees" },
  ],
  [{ units: "degreeE" }, { units: "degree_N" }],
])("axes are found by %j", async (lon, lat) => {
  const { store, values } = grid([10, 20, 30], [0, 5], { lon, lat });
  expect(await (await openImage(store)).valueAt(30, 5)).toBe(values[5]);
});

test("longitude may come first, and a step is chosen", async () => {
  const { store } = stored({
    lon: [["lon"], [3], [10, 20, 30], {}],
    lat: [["lat"], [2], [5, 0], {}],
    level: [["level"], [2], [850, 500], { units: "hPa" }],
    u: [["lon", "level", "lat"], [3, 2, 2], steps(0, 1, 12), {}],
  });
  expect([...(await (await openImage(store, { select: "level=500hPa" })).values())]).toEqual([
    3, 7, 11, 2, 6, 10,
  ]);
});

test("a first column that is repeated is counted once", async () => {
  const { store } = grid(steps(-180, 30, 13), steps(-60, 60, 3));
  expect((await openImage(store)).shape).toEqual([12, 3]);
});

const GRIDS = [
  "healpix:nside=3",
  ...["triangular", "hexagonal", "double"].flatMap((name) => [1, 2, 3, 7].map((n) => `${name}:nside=${n}`)),
];

describe.each(GRIDS)("on %s", (name) => {
  test("the globe keeps its integral, and each cell has the mean of its own pixels", async () => {
    const { store, values } = grid(steps(0, 15, 24), steps(90, -15, 13));
    const map = await toMap(store, { grid: name });
    const edges = [90, ...steps(82.5, -15, 12), -90];
    expect((await totalOf(map)) / integralOfGrid(values, 24, 15, edges)).toBeCloseTo(1, 9);
    const count = 200_000;
    const lons = steps(0, 1, count).map((i) => (i * 137.50776405) % 360);
    const lats = steps(0.5, 1, count).map((i) => Math.asin((2 * i) / count - 1) / RADIANS);
    const [sums, hits] = [0, 1].map(() => new Float64Array(map.grid.size));
    for (const [i, cell] of map.grid.pixelAtMany(lons, lats).entries()) {
      sums[cell] += values[24 * Math.round((90 - lats[i]) / 15) + (Math.round(lons[i] / 15) % 24)];
      hits[cell]++;
    }
    const misses = (await map.values()).map((value, cell) => Math.abs(value - sums[cell] / hits[cell]));
    expect(Math.max(...misses)).toBeLessThan(0.3);
  });

  test("a region keeps its amounts, and under conserve its integral", async () => {
    const region = (units) => grid(steps(160.5, 1, 40), steps(30.5, 1, 30), { units });
    const { store, values } = region("kg m-2 s-1");
    const map = await toMap(store, { grid: name, method: "conserve" });
    expect((await totalOf(map)) / integralOfGrid(values, 40, 1, steps(30, 1, 31))).toBeCloseTo(1, 9);
    const counts = await toMap(region("count").store, { grid: name });
    expect((await totalOf(counts, () => 1)) / values.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  });
});

test("uneven latitudes keep the integral over their bounds", async () => {
  const edges = [-90, -50, -20, -5, 5, 30, 90];
  const bounds = [["y", "two"], [6, 2], edges.slice(1).flatMap((edge, i) => [edges[i], edge]), {}];
  const options = { lat: { ...NORTH, bounds: "ends" }, more: { ends: bounds } };
  const { store, values } = grid(steps(0, 30, 12), [-70, -35, -10, 0, 15, 60], options);
  const image = await openImage(store);
  expect(image.warnings.join()).toMatch("not evenly spaced");
  expect(await image.valueAt(30, 60)).toBeCloseTo(values[61], 12);
  expect(
    (await totalOf(await toMap(image, { nside: 4 }))) / integralOfGrid(values, 12, 30, edges),
  ).toBeCloseTo(1, 9);
});

test.each([
  [[0, 10, 50], [0, 10], {}, /longitudes of x are not evenly spaced/],
  [[0, 10], [0, 20, 10], {}, /do not all rise/],
  [[0, 10], [80, 100], {}, /past a pole/],
  [[0], [0, 10], {}, /no size/],
  [[0, 10], [0, 10], { lat: { standard_name: "grid_latitude", units: "degrees" } }, /rotated pole/],
  [
    steps(0, 1, 5),
    [0, 1],
    { lat: {}, more: { nav: [["y", "x"], [2, 5], steps(0, 1, 10), NORTH] } },
    /curvilinear/,
  ],
])("the grid %j by %j is refused", async (lons, lats, options, message) => {
  await expect(openImage(grid(lons, lats, options).store)).rejects.toThrow(message);
});
