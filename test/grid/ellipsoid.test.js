import { frameTransform, healpix, healpix64, ParameterError } from "fits-hpx";
import { cellsToGeoJson } from "fits-hpx/d3";
import { describe, expect, test } from "vitest";
import { authalicOn, geodeticOn, WGS84 } from "../support/ellipsoid.js";
import { range, spherePoints } from "../support/sphere.js";

const SATURN = { a: 60268000, b: 54364000 };

test("the first cell of level 0 is where other software has it", () => {
  expect(healpix({ nside: 1, ellipsoid: "WGS84" }).center(0)).toBeNear([45, 41.937853910160136], 2e-14);
});

test.each([
  ["wgs84", "WGS84"],
  [{ a: 6378137, inverseFlattening: 298.257223563 }, "WGS84"],
  [{ a: 6378137, b: 6356752.3142 }, "WGS84"],
  [{ a: 6378137, inverseFlattening: 298.257222101 }, "GRS80"],
  ["3396190/3376200", "3396190/3376200"],
  [SATURN, "60268000/54364000"],
])("%j is named %s, and its parameters make the grid again", (ellipsoid, name) => {
  const grid = healpix({ nside: 2, ellipsoid });
  expect(grid.parameters.ellipsoid).toBe(name);
  expect(healpix(grid.parameters).ellipsoid).toEqual(grid.ellipsoid);
});

test.each([undefined, "Sphere", { a: 5, b: 5 }, { a: 5, inverseFlattening: 0 }])(
  "%j is a sphere",
  (ellipsoid) => {
    const grid = healpix({ nside: 2, ellipsoid });
    expect(grid.ellipsoid).toBeUndefined();
    expect(grid.parameters).toStrictEqual({ nside: 2, ordering: "ring", H: 4, K: 3 });
  },
);

test.each([
  "",
  "mars",
  "1/2",
  "1/0.5",
  "3/2.9/1",
  "1/",
  5,
  null,
  { a: 1 },
  { a: "1", b: "1" },
  { a: Infinity, b: 1 },
])("%j is refused", (ellipsoid) => {
  expect(() => healpix({ nside: 2, ellipsoid })).toThrow(ParameterError);
});

describe.each([WGS84, SATURN])("on %j", (ellipsoid) => {
  const [authalic, geodetic] = [authalicOn(ellipsoid), geodeticOn(ellipsoid)];
  const lifted = ([lon, lat]) => [lon, Math.abs(lat) === 90 ? lat : geodetic(lat)];
  const [lons, lats] = spherePoints(500);

  test.each([
    { nside: 4096, ordering: "nested" },
    { nside: 37, ordering: "ring" },
    { nside: 5, H: 3, K: 4 },
  ])("%j is the sphere's grid in authalic latitude", (options) => {
    const [grid, plain] = [healpix({ ...options, ellipsoid }), healpix(options)];
    const cells = plain.pixelAtMany(lons, lats.map(authalic));
    expect(grid.pixelAtMany(lons, lats)).toEqual(cells);
    expect(range(500).map((i) => grid.pixelAt(lons[i], lats[i]))).toEqual([...cells]);
    const centers = Array.from(cells, (cell) => grid.center(cell));
    expect(centers).toBeNear(
      Array.from(cells, (cell) => lifted(plain.center(cell))),
      1e-10,
    );
    expect([...grid.centerMany(cells)[1]]).toEqual(centers.map(([, lat]) => lat));
    for (const cell of [0, cells[0]])
      expect(grid.boundary(cell, 3)).toBeNear(plain.boundary(cell, 3).map(lifted), 1e-8);
    expect(grid.ring(9).latitude).toBeNear(geodetic(plain.ring(9).latitude), 1e-9);
    expect(grid.area(0)).toBe(plain.area(0));
  });

  test("weights give back a point's geodetic latitude", () => {
    const grid = healpix({ nside: 64, ellipsoid });
    for (const i of range(500).filter((each) => Math.abs(lats[each]) < 88)) {
      const [cells, weights] = grid.weights(lons[i], lats[i]);
      expect(cells.reduce((sum, cell, k) => sum + weights[k] * grid.center(cell)[1], 0)).toBeNear(
        lats[i],
        1e-10,
      );
    }
  });

  test("cells of order 29 hold their centers, up to the poles", () => {
    const grid = healpix64({ nside: 2 ** 29, ellipsoid });
    const cells = BigInt64Array.of(0n, 5n, ...grid.pixelAtMany(lons, lats), grid.size - 1n);
    expect(grid.pixelAtMany(...grid.centerMany(cells))).toEqual(cells);
    expect([90, 90.01, NaN].map((lat) => grid.pixelAt(1, lat))).toEqual([0n, -1n, -1n]);
  });

  test("GeoJSON is in geodetic latitude", () => {
    const { geometry } = cellsToGeoJson(healpix({ nside: 1, ellipsoid }), { cells: [4], steps: 1 })
      .features[0];
    const north = Math.max(...geometry.coordinates[0].map(([, lat]) => lat));
    expect(north).toBeNear(geodetic((Math.asin(2 / 3) * 180) / Math.PI), 1e-9);
  });

  test("the authalic frame converts both ways", () => {
    const frame = `terrestrial+authalic:${ellipsoid.a}/${ellipsoid.b}`;
    expect(frameTransform("terrestrial", frame).convert(10, 50)).toBeNear([10, authalic(50)], 1e-12);
    expect(frameTransform(frame, "terrestrial").convertMany([10], [50])).toBeNear([10, geodetic(50)], 1e-12);
  });
});
