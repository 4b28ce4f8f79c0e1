import { doubleHealpix, frameTransform, healpix, healpix64, hexagonal, triangular } from "fits-hpx";
import { cylindrical, glesp, htm, icosahedral, igloo, quadCube } from "fits-hpx/grids";
import { box, cellsIn, disc, ellipse, polygon, rangesAtOrder, rangesIn, strip } from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { expectBruteForce, inEllipse, offset, windsAround } from "../support/regions.js";
import { arc, random, range, spherePoints, zip } from "../support/sphere.js";

const GRIDS = {
  RING: healpix({ nside: 4 }),
  NESTED: healpix({ nside: 4, ordering: "nested" }),
  "odd nside": healpix({ nside: 3 }),
  "H 3, K 4": healpix({ nside: 4, H: 3, K: 4, ordering: "nested" }),
  "H 6, K 2": healpix({ nside: 3, H: 6, K: 2 }),
  double: doubleHealpix({ nside: 2 }),
  triangular: triangular({ nside: 2 }),
  hexagonal: hexagonal({ nside: 3 }),
  htm: htm({ depth: 2 }),
  quadcube: quadCube({ depth: 2 }),
  icosahedral: icosahedral({ resolution: 2 }),
  igloo: igloo({ depth: 2 }),
  cylindrical: cylindrical({ rings: 8 }),
  glesp: glesp({ rings: 8 }),
};

const modesOf = (grid, region, options) =>
  Object.fromEntries(
    ["center", "overlap", "inside"].map((mode) => [mode, cellsIn(grid, region, { mode, ...options })]),
  );

const discCase = (lon, lat, radius) => [
  disc(lon, lat, radius),
  (point) => arc(point, [lon, lat]) <= radius,
  [
    [lon, lat],
    [lon + 180, -lat],
  ],
];
const star = (center, inner, outer) =>
  range(10).map((i) => offset(center, i % 2 ? inner : outer, 36 * i + 5));
const polygonCase = (corners) => [polygon(corners), windsAround(corners)];
const eastOf = (lon, west) => (((lon - west) % 360) + 360) % 360;
const [OUTER, HOLE] = [star([181, -20], 40, 60), star([181, -20], 1, 2)];

const SHAPES = {
  "a disc across ±180": discCase(-178, 12, 33),
  "a disc beside a pole": discCase(45, -84, 9.9),
  "a disc on a pole": discCase(0, 90, 40),
  "a disc over a hemisphere": discCase(100, 35, 131),
  "a disc within a cell": discCase(12.3, 7.7, 0.01),
  "all but a speck": discCase(12.3, 7.7, 179.99),
  "a star around a pole": polygonCase(star([30, 80], 15, 50)),
  "an octant": polygonCase([
    [0, 0],
    [90, 0],
    [0, 90],
  ]),
  "a polygon with a hole": [
    polygon(OUTER, { holes: [HOLE] }),
    (point) => windsAround(OUTER)(point) && !windsAround(HOLE)(point),
    [[181, -20]],
  ],
  "an ellipse": [ellipse(3, -61, 50, 12, { angle: 25 }), inEllipse([3, -61], 50, 12, 25)],
  "a strip": [strip(0, 47), ([, lat]) => lat >= 0 && lat <= 47],
  "a part of a strip": [
    strip(-90, 13, { west: 270, east: 33 }),
    ([lon, lat]) => lat <= 13 && eastOf(lon, 270) <= 123,
  ],
};

describe.each(Object.entries(GRIDS))("on the grid %s", (_, grid) => {
  test.each(Object.entries(SHAPES))("%s agrees with brute force", (_, [region, isIn, marks]) => {
    expectBruteForce(grid, modesOf(grid, region), isIn, marks);
  });
});

test.each(["RING", "NESTED", "odd nside", "htm"])("random shapes agree with brute force on %s", (name) => {
  const next = random(17);
  for (const center of zip(...spherePoints(Number(process.env.HPX_SHAPES ?? 3), 5))) {
    const [a, angle] = [5 + 50 * next(), 360 * next()];
    const cases = [
      discCase(...center, 180 * next()),
      polygonCase(star(center, a / 2, a)),
      [ellipse(...center, a, a / 2, { angle }), inEllipse(center, a, a / 2, angle), [center]],
    ];
    for (const [region, isIn, marks] of cases)
      expectBruteForce(GRIDS[name], modesOf(GRIDS[name], region), isIn, marks);
  }
});

test("a region in another frame is turned into the grid's", () => {
  const toGalactic = frameTransform("icrs", "galactic");
  const found = modesOf(GRIDS.NESTED, strip(-20, 20, { frame: "galactic" }), { frame: "icrs" });
  expectBruteForce(GRIDS.NESTED, found, (point) => Math.abs(toGalactic.convert(...point)[1]) <= 20);
});

test("a box is as wide and as high as it says, along its angle", () => {
  const region = box(200, 70, 10, 30, { angle: 40 });
  const reaches = (distance, angle) => region.contains(...offset([200, 70], distance, angle));
  expect([reaches(14.99, 40), reaches(15.01, 40), reaches(4.99, 310), reaches(5.01, 310)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});

test.each(["RING", "NESTED", "igloo"])("a shape holds the centers on its border, on %s", (name) => {
  const grid = GRIDS[name];
  const onOctant = ([lon, lat]) => lat > -1e-9 && eastOf(lon, -1e-9) < 90 + 2e-9;
  const expected = range(grid.size).filter((cell) => onOctant(grid.center(cell)));
  for (const region of [SHAPES["an octant"][0], strip(0, 90, { west: 0, east: 90 })])
    expect([...cellsIn(grid, region)]).toEqual(expected);
});

test.each(["RING", "htm"])("a disc with no radius overlaps a cell, even at a corner, on %s", (name) => {
  for (const point of [
    [0, 90],
    [45, 0],
    [12, 34],
  ]) {
    const cells = cellsIn(GRIDS[name], disc(...point, 0), { mode: "overlap" });
    expect(cells).toHaveLength(1);
    expect(arc(GRIDS[name].center(cells[0]), point)).toBeLessThan(25);
  }
});

test("a small disc on a fine grid with no rings is found without a look at every cell", () => {
  const grid = htm({ depth: 20 });
  const cells = cellsIn(grid, disc(10, 20, 0.001));
  expect((cells.length * grid.area(cells[0])) / (Math.PI * (0.001 * (Math.PI / 180)) ** 2)).toBeNear(1, 0.05);
});

describe("ranges", () => {
  test.each(["center", "overlap", "inside"])("at an order are those of the NESTED grid, by %s", (mode) => {
    for (const [region] of Object.values(SHAPES))
      expect(Float64Array.from(rangesAtOrder(5, region, { mode }), Number)).toEqual(
        rangesIn(healpix({ nside: 32, ordering: "nested" }), region, { mode }),
      );
  });

  test.each([
    [10, 20],
    [0, 90],
    [45, 41.81031489577862],
    [180, -60],
  ])("at order 29 hold the centers about (%d, %d)", (...center) => {
    const [grid, radius] = [healpix64({ nside: 2 ** 29, ordering: "nested" }), 1.234e-6];
    const ranges = rangesAtOrder(29, disc(...center, radius));
    const cells = range(ranges.length / 2).flatMap((i) =>
      range(Number(ranges[2 * i + 1] - ranges[2 * i])).map((k) => ranges[2 * i] + BigInt(k)),
    );
    const isIn = (cell) => arc(grid.center(cell), center) <= radius;
    expect(cells.length).toBeGreaterThan(350);
    expect(cells.filter((cell) => !isIn(cell))).toEqual([]);
    expect(
      cells.flatMap((cell) => grid.neighbors(cell)).filter((cell) => isIn(cell) && !cells.includes(cell)),
    ).toEqual([]);
  });

  test("of all but a speck, at order 29, are few and hold nearly the whole sphere", () => {
    const ranges = rangesAtOrder(29, disc(10, 20, 180 - 1e-5), { mode: "overlap" });
    const left = (12n << 58n) - ranges.reduce((total, bound, i) => total + (i % 2 ? bound : -bound), 0n);
    expect(Number(left) / (12 * 4 ** 29 * Math.sin((0.5e-5 * Math.PI) / 180) ** 2)).toBeNear(0.98, 0.02);
  });
});

const SQUARE = [
  [0, 0],
  [10, 0],
  [10, 10],
  [0, 10],
];

test.each([
  [
    () =>
      polygon([
        [0, 0],
        [10, 10],
        [10, 0],
        [0, 10],
      ]),
    "bad-shape",
    /crosses itself at \(5, 5\.0/,
  ],
  [
    () =>
      polygon(SQUARE, {
        holes: [
          [
            [5, 5],
            [15, 5],
            [5, 6],
          ],
        ],
      }),
    "bad-shape",
    /crosses itself/,
  ],
  [
    () =>
      polygon(SQUARE, {
        holes: [
          [
            [25, 5],
            [35, 5],
            [25, 6],
          ],
        ],
      }),
    "bad-shape",
    /hole 1 is outside/,
  ],
  [
    () =>
      polygon([
        [0, 0],
        [180, 0],
        [90, 50],
      ]),
    "bad-shape",
    /antipode/,
  ],
  [
    () =>
      polygon([
        [0, 0],
        [10, 0],
        [360, 0],
      ]),
    "bad-parameter",
    /3 different corners, got 2/,
  ],
  [() => disc(0, 91, 1), "bad-parameter", /latitude of a disc must be from -90 to 90/],
  [() => disc(0, 0, -1), "bad-parameter", /radius/],
  [() => strip(0, 1, { west: 3 }), "bad-parameter", /both west and east/],
  [() => cellsIn(GRIDS.RING, disc(0, 0, 1), { mode: "all" }), "bad-parameter", /center, overlap/],
  [() => cellsIn(GRIDS.RING, [0, 0, 1]), "bad-parameter", /expected a region/],
  [() => cellsIn(healpix({ nside: 8192 }), disc(0, 0, 120)), "too-large", /a list holds at most/],
  [() => cellsIn(healpix({ nside: 2 ** 20 }), ellipse(0, 0, 20, 10)), "too-large", /a list holds at most/],
  [() => rangesAtOrder(29, disc(0, 0, 10)), "too-large", /border may cross at most/],
])("%s is refused", (call, code, message) => {
  expect(call).toThrow(message);
  expect(call).toThrow(expect.objectContaining({ code }));
});
