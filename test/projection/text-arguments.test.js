import * as hpx from "fits-hpx";
import * as grids from "fits-hpx/grids";
import { expect, test } from "vitest";

const methodsOf = (name, owner, methods) =>
  methods.flatMap((method) => [
    [`${name} ${method}`, (a, b) => owner[method](a, b)],
    ...(owner[`${method}Many`]
      ? [[`${name} ${method}Many`, (a, b) => owner[`${method}Many`](Array(5).fill(a), Array(5).fill(b))]]
      : []),
  ]);

const wcs = hpx.Wcs.fromHeader({ CTYPE1: "RA---HPX", CTYPE2: "DEC--HPX" });
const grid = hpx.healpix({ nside: 64 });
const image = await hpx.mapToImage(hpx.createMap({ grid, values: new Uint8Array(grid.size) }));
const tie = hpx.findCells(image.wcs);
const GRIDS = [
  ...[hpx.healpix, hpx.healpix64, hpx.doubleHealpix, hpx.triangular, hpx.hexagonal].map((make) =>
    make({ nside: 8 }),
  ),
  grids.htm({ depth: 3 }),
  grids.quadCube({ depth: 3 }),
  grids.icosahedral({ resolution: 4 }),
  grids.igloo({ depth: 3 }),
  grids.cylindrical({ rings: 8 }),
  grids.glesp({ rings: 8 }),
];
const FUNCTIONS = [
  ...["HPX", "XPH", "rHEALPix", "hexagonal", "AIT", "TSC"].flatMap((code) => {
    const projection = hpx.createProjection(code);
    return [
      ...methodsOf(code, projection, ["forward", "inverse"]),
      [`${code} distortion`, (a, b) => hpx.distortion(projection, a, b)],
      [`${code} distortionMany`, (a, b) => hpx.distortionMany(projection, [a], [b])],
    ];
  }),
  ...GRIDS.flatMap((grid) => methodsOf(grid.name ?? "healpix64", grid, ["pixelAt", "weights"])),
  ...["icrs", "galactic", "fk4"].flatMap((to) => methodsOf(to, hpx.frameTransform("icrs", to), ["convert"])),
  ...["pixelToWorld", "worldToPixel"].flatMap((method) => [
    [method, (a, b) => wcs[method]([a, b])],
    [`${method}Many`, (a, b) => wcs[`${method}Many`]([[a], [b]])],
  ]),
  ["cellAt", (a, b) => tie.cellAt([a, b])],
  ["cellAtMany", (a, b) => tie.cellAtMany([[a], [b]])],
  ["htmIdAt", (a, b) => grids.htmIdAt(a, b, 20)],
];

test("a point given as text is where PROJ puts it", () => {
  expect(hpx.createProjection("HPX").forward("40", "-50")).toBeNear([40.811, -52.3], 1e-3);
});

test.each(FUNCTIONS)("%s reads text as its number, and a blank as NaN", (_, call) => {
  expect(call("40", " -50")).toEqual(call(40, -50));
  expect(call("40", "-2e1")).toEqual(call(40, -20));
  expect(call("60", "70")).toEqual(call(60, 70));
  for (const blank of ["", " ", null, undefined, "12h", true]) {
    expect(call(blank, 10)).toEqual(call(NaN, 10));
    expect(call(10, blank)).toEqual(call(10, NaN));
  }
});
