import fc from "fast-check";
import { frameTransform, healpix, healpix64, Wcs } from "fits-hpx";
import { expect, test } from "vitest";
import { HARD_POINTS, mesh, random, range, zip } from "../support/sphere.js";

const ODD = zip(...mesh([NaN, Infinity, -720, -1e-20, 360, 1e6], [NaN, -Infinity, 90.1, -90, 0, 70]));
const POINTS = [...zip(...HARD_POINTS), ...ODD];

const grids = fc
  .record({
    H: fc.constantFrom(1, 2, 3, 4, 4, 4, 6, 7),
    K: fc.constantFrom(2, 3, 3, 3, 4, 5),
    nside: fc.constantFrom(1, 2, 3, 4, 7, 49, 64, 1000, 4096, 8191, 8192, 16384, 2 ** 17, 3 ** 13, 2 ** 23),
    ordering: fc.constantFrom("ring", "nested"),
  })
  .filter(({ nside, ordering }) => ordering === "ring" || Number.isInteger(Math.log2(nside)));

test("HEALPix batches equal single calls to the bit, on cell edges and ring ends too", () => {
  const next = random(8);
  const check = (options) => {
    const grid = healpix(options);
    const rings = [
      0,
      options.nside - 1,
      options.nside,
      grid.ringCount - options.nside,
      ...range(10).map(() => Math.floor(next() * grid.ringCount)),
    ]
      .filter((ring) => ring < grid.ringCount)
      .map((ring) => grid.ring(ring));
    const cells = [
      ...range(60).map(() => Math.floor(next() * grid.size)),
      ...rings.flatMap(({ pixel, count }) => [pixel(0), pixel(count - 1)]),
      ...[0, grid.size - 1, grid.size, -1, 0.5, NaN, Infinity, 2 ** 64, 2 ** 33 - 2 ** 64],
    ];
    const points = [...POINTS, ...cells.flatMap((cell) => grid.boundary(cell, 2))];
    expect(grid.pixelAtMany(...zip(...points))).toBeNear(
      points.map((point) => grid.pixelAt(...point)),
      0,
    );
    expect(zip(...grid.centerMany(cells))).toBeNear(
      cells.map((cell) => grid.center(cell)),
      0,
    );
    expect(grid.toRingMany(cells)).toBeNear(
      cells.map((cell) => grid.toRing(cell)),
      0,
    );
    if (Number.isInteger(Math.log2(options.nside)))
      expect(grid.toNestedMany(cells)).toBeNear(
        cells.map((cell) => grid.toNested(cell)),
        0,
      );
  };
  fc.assert(fc.property(grids, check), {
    examples: [
      [{ H: 4, K: 3, nside: 8192, ordering: "nested" }],
      [{ H: 4, K: 3, nside: 9459, ordering: "ring" }],
      [{ H: 4, K: 3, nside: 2 ** 24, ordering: "nested" }],
      [{ H: 4, K: 3, nside: 27_397_079, ordering: "ring" }],
    ],
  });
});

test("so do batches of bigints, up to order 29", () => {
  const next = random(9);
  const check = (options, nside) => {
    const canNest = Number.isInteger(Math.log2(nside));
    const grid = healpix64({ ...options, nside, ordering: canNest ? options.ordering : "ring" });
    // Either side of longitude 0 are the first and last cells of a ring.
    const lats = [90, 90 - 1e-7, 41.8103149, 0, ...range(6).map(() => 90 * next())];
    const ends = zip(...mesh([1e-12, -1e-12], [...lats, ...lats.map((lat) => -lat)]));
    const anywhere = range(20).map(() => [360 * next(), 180 * next() - 90]);
    const cells = BigInt64Array.of(
      ...[...ends, ...anywhere].map((point) => grid.pixelAt(...point)),
      ...[0n, grid.size - 1n, grid.size, -1n, 2n ** 63n - 1n, -(2n ** 63n)],
    );
    const points = [...POINTS, ...[...cells].flatMap((cell) => grid.boundary(cell))];
    const found = grid.pixelAtMany(...zip(...points));
    expect(points.filter((point, i) => found[i] !== grid.pixelAt(...point))).toEqual([]);
    expect(zip(...grid.centerMany(cells))).toBeNear(
      Array.from(cells, (cell) => grid.center(cell)),
      0,
    );
    expect(grid.toRingMany(cells)).toEqual(cells.map((cell) => grid.toRing(cell)));
    if (canNest) expect(grid.toNestedMany(cells)).toEqual(cells.map((cell) => grid.toNested(cell)));
  };
  const nsides = fc.constantFrom(1, 3, 1024, 2 ** 26, 3 ** 17, 2 ** 28, 2 ** 29 - 1, 2 ** 29);
  const standard = (ordering) => ({ H: 4, K: 3, ordering });
  fc.assert(
    fc.property(
      grids.filter(({ H, K }) => H * K <= 32),
      nsides,
      check,
    ),
    {
      numRuns: 40,
      examples: [
        [standard("ring"), 2 ** 29],
        [standard("nested"), 2 ** 29],
        [standard("ring"), 2 ** 29 - 1],
      ],
    },
  );
});

test("turned batches equal single calls to the bit", () => {
  const turn = frameTransform("icrs", "galactic");
  expect(zip(...turn.convertMany(...zip(...POINTS)))).toBeNear(
    POINTS.map((point) => turn.convert(...point)),
    0,
  );
  const angle = (most) =>
    fc.oneof(
      fc.integer({ min: -2, max: 2 }).map((n) => (n * most) / 2),
      fc.double({ min: -most, max: most, noNaN: true }),
    );
  const check = (code, CRVAL1, CRVAL2) => {
    const wcs = Wcs.fromHeader({ CTYPE1: `RA---${code}`, CTYPE2: `DEC--${code}`, CRVAL1, CRVAL2 });
    for (const method of ["worldToPixel", "pixelToWorld"])
      expect(zip(...wcs[`${method}Many`](zip(...POINTS)))).toBeNear(
        POINTS.map((point) => wcs[method](point)),
        0,
      );
  };
  fc.assert(fc.property(fc.constantFrom("CAR", "TAN"), angle(180), angle(90), check), { numRuns: 30 });
});
