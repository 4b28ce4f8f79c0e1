import { createMap, doubleHealpix, healpix, hexagonal, project, regrid, triangular } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { indices } from "../support/fits.js";
import { filled } from "../support/maps.js";
import { finePoints, noiseMap, smoothMap, smoothSky } from "../support/skies.js";
import { range, sum, zip } from "../support/sphere.js";

const BLOCKS = healpix({ nside: 2, ordering: "nested" });
const valuesOf = async (map, options, column) => (await regrid(map, options)).values({ column });

test.each([4, 256])("reordering at nside %i keeps every bit", async (nside) => {
  const grid = healpix({ nside });
  const nested = await regrid(createMap({ grid, values: indices(grid.size, Int32Array) }), {
    ordering: "nested",
  });
  expect(await nested.values()).toHaveBytes(nested.grid.toRingMany(range(grid.size)));
  expect(await (await regrid(nested, { ordering: "ring" })).storedValues()).toHaveBytes(
    indices(grid.size, Int32Array),
  );
});

test("nside changes by the mean or the sum of the cells that are not blank", async () => {
  const map = createMap({
    grid: healpix({ nside: 2, ordering: "nested" }),
    values: indices(48).fill(NaN, 3, 8),
  });
  expect([...(await valuesOf(map, { nside: 1 }))].slice(0, 3)).toEqual([1, NaN, 9.5]);
  expect([...(await valuesOf(map, { nside: 1, method: "conserve" }))].slice(0, 3)).toEqual([3, NaN, 38]);
  expect([...(await valuesOf(map, { nside: 4 }))].slice(7, 13)).toEqual([1, 2, 2, 2, 2, NaN]);
  expect([...(await valuesOf(map, { nside: 4, method: "sum" }))].slice(7, 9)).toEqual([0.25, 0.5]);
});

test.each([
  [2048, 2, "nested"],
  [6, 2, "ring"],
  [2, 6, "ring"],
  [512, 256, "ring"],
])("nside %i to %i finds each cell's parent", async (from, to, ordering) => {
  const coarse = healpix({ nside: Math.min(from, to) });
  const parents = (grid) => coarse.pixelAtMany(...grid.centerMany(indices(grid.size, Float64Array)));
  const grid = healpix({ nside: from, ordering });
  const values = ordering === "ring" ? parents(grid) : new Uint8Array(grid.size);
  if (ordering === "nested")
    for (const block of range(48))
      values.fill(coarse.pixelAt(...BLOCKS.center(block)), block << 20, (block + 1) << 20);
  expect(await valuesOf(createMap({ grid, values }), { nside: to, ordering: "ring" })).toHaveBytes(
    parents(healpix({ nside: to })),
  );
});

test("counts of ones keep their total of 48, and stay whole", async () => {
  const ones = createMap({ grid: healpix({ nside: 2 }), values: new Int16Array(48).fill(1), frame: "icrs" });
  const coarse = await regrid(ones, { nside: 1, method: "conserve" });
  expect([sum(await coarse.values()), coarse.columns[0].type]).toEqual([48, "int64"]);
  expect(
    sum(filled(await (await project(ones, { projection: "CAR", method: "conserve" })).values())),
  ).toBeNear(48, 1e-12);
});

describe.each([
  [healpix({ nside: 4 }), healpix({ nside: 4 }), "galactic"],
  [healpix({ nside: 5, H: 3, K: 4 }), healpix({ nside: 4, ordering: "nested" }), "icrs"],
  [healpix({ nside: 4 }), triangular({ nside: 3 }), "ecliptic"],
  [hexagonal({ nside: 9 }), healpix({ nside: 3 }), "icrs"],
  [doubleHealpix({ nside: 2 }), hexagonal({ nside: 5 }), "galactic"],
])("between grids and frames: %#", (source, grid, frame) => {
  test.each(["nearest", "bilinear", "average"])("a constant stays constant by %s", async (method) => {
    const map = createMap({ grid: source, values: new Float64Array(source.size).fill(7), frame: "icrs" });
    expect(await valuesOf(map, { grid, frame, method })).toBeNear(new Float64Array(grid.size).fill(7), 1e-10);
  });

  test("conserve keeps the total, and both area methods equal fine sampling", async () => {
    const map = noiseMap(source);
    const given = await map.values();
    const [from, to] = [source.pixelAtMany(...finePoints("icrs")), grid.pixelAtMany(...finePoints(frame))];
    const [counts, means] = [new Float64Array(grid.size), new Float64Array(grid.size)];
    const area = (4 * Math.PI) / from.length;
    for (let i = 0; i < from.length; i++) {
      counts[to[i]] += (given[from[i]] * area) / source.area(from[i]);
      means[to[i]] += (given[from[i]] * area) / grid.area(to[i]);
    }
    const conserved = await valuesOf(map, { grid, frame, method: "conserve" });
    const tolerance = [source.name, grid.name].includes("healpix") ? 0.012 : 0.05;
    expect(sum(conserved) / sum(given)).toBeNear(1, 1e-12);
    expect(conserved).toBeNear(counts, (tolerance * source.size) / grid.size);
    expect(await valuesOf(map, { grid, frame })).toBeNear(means, tolerance);
  });
});

test("a smooth sky keeps its place in another frame", async () => {
  const turned = await regrid(smoothMap(healpix({ nside: 32 })), { frame: "galactic", method: "bilinear" });
  expect(await turned.valueAtMany(...finePoints("galactic", 8))).toBeNear(
    zip(...finePoints("icrs", 8)).map(smoothSky),
    0.05,
  );
  expect(turned.header.get("COORDSYS")).toBe("G");
});

test.each([
  ["IAU", -0.88944],
  ["COSMO", 0.88944],
])("Q = 1 at the galactic center turns as POLCCONV %s says", async (POLCCONV, u) => {
  const grid = healpix({ nside: 64 });
  const columns = [
    ["I", 5],
    ["Q_STOKES", 1],
    ["U_STOKES", 0],
  ].map(([name, value]) => ({ name, values: new Float64Array(grid.size).fill(value) }));
  const map = createMap({ grid, columns, frame: "galactic", header: { POLCCONV } });
  const center = [266.40499, -28.93618];
  const cutout = (column) => project(map, { projection: "TAN", frame: "icrs", center, size: [1, 1], column });
  const image = await cutout("all");
  expect(await Promise.all([0, 1, 2].map((plane) => image.values(plane)))).toBeNear([5, -0.45706, u], 1e-5);
  expect(await (await cutout("U_STOKES")).values()).toBeNear([u], 1e-5);
  const turned = await regrid(map, { frame: "icrs", method: "nearest", column: "U_STOKES" });
  expect(await turned.valueAt(...center)).toBeNear(u, 0.01);
});

test("an unknown frame cannot be changed, and the error names the mend", async () => {
  const map = createMap({ grid: healpix({ nside: 1 }), values: indices(12) });
  await expect(regrid(map, { frame: "icrs" })).rejects.toThrow(/assumeFrame/);
  await expect(project(map, { projection: "MOL", frame: "icrs" })).rejects.toThrow(/assumeFrame/);
});
