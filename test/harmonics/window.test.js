import { doubleHealpix, healpix, hexagonal, triangular } from "fits-hpx";
import { cylindrical, glesp, htm, igloo } from "fits-hpx/grids";
import { pixelWindow } from "fits-hpx/harmonics";
import { expect, test } from "vitest";
import { bruteWindow } from "../support/windows.js";

test("nside 2 has the windows of HEALPix's table", () => {
  const grid = healpix({ nside: 2 });
  expect(pixelWindow(grid, 8)).toBeNear(
    [1, 0.9773, 0.93311, 0.86972, 0.79038, 0.69905, 0.60012, 0.49814, 0.39761],
    1e-5,
  );
  expect(pixelWindow(grid, 8, { spin: 2 })).toBeNear(
    [0, 0, 0.97752, 0.91179, 0.8295, 0.73472, 0.63197, 0.52596, 0.4213],
    1e-5,
  );
});

test.each([
  ["H 3, K 4", healpix({ nside: 2, H: 3, K: 4 })],
  ["double", doubleHealpix({ nside: 2 })],
  ["triangular", triangular({ nside: 1 })],
  ["hexagonal", hexagonal({ nside: 4 })],
  ["igloo", igloo({ depth: 1 })],
  ["cylindrical", cylindrical({ rings: 5 })],
  ["glesp", glesp({ rings: 7 })],
  ["htm", htm({ depth: 1 })],
])("the window of %s is that of sums over points in each cell", (_, grid) => {
  expect(pixelWindow(grid, 7)).toBeNear(bruteWindow(grid, 7, 200_000), 2e-4);
});

test("an ellipsoid, the ordering and lmax change nothing", () => {
  const plain = pixelWindow(healpix({ nside: 4 }), 16);
  const other = pixelWindow(healpix({ nside: 4, ordering: "nested", ellipsoid: "WGS84" }), 9);
  expect(other).toBeNear(plain.slice(0, 10), 1e-9);
});

test("what has no window is refused", () => {
  const grid = healpix({ nside: 2 });
  expect(() => pixelWindow(64, 8)).toThrow(/needs a grid/);
  expect(() => pixelWindow(grid, 1000)).toThrow(/from 0 to 69/);
  expect(() => pixelWindow(grid, 8, { spin: 1 })).toThrow(/0 or 2/);
});
