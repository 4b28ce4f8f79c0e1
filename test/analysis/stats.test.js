import fc from "fast-check";
import {
  convertPoints,
  createMap,
  createMultiOrderMap,
  credibleLevels,
  healpix,
  openMap,
  regrid,
  stats,
  toFits,
  toMap,
  toMoc,
} from "fits-hpx";
import { cylindrical } from "fits-hpx/grids";
import { cellsIn, disc, Moc, toUniq } from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { indices } from "../support/fits.js";
import { arc, random, range, spherePoints, sum, zip } from "../support/sphere.js";

const SQUARE_DEGREES = (180 / Math.PI) ** 2;
const mapOf = (grid, valueAt, options) =>
  createMap({
    grid,
    values: indices(grid.size, Float64Array).map((cell) => valueAt(grid.center(cell), cell)),
    frame: "icrs",
    ...options,
  });

/** numpy's averaged_inverted_cdf. */
function percentile(sorted, percent) {
  const place = (percent / 100) * sorted.length;
  const isStep = Math.abs(place - Math.round(place)) < 1e-9;
  return isStep ? (sorted[Math.round(place) - 1] + sorted[Math.round(place)]) / 2 : sorted[Math.floor(place)];
}

async function expectPlainStats(values, grid) {
  const [column] = (await stats(createMap({ grid, values }), { percentiles: [1, 25, 99.9] })).columns;
  const sorted = values.filter(Number.isFinite).sort();
  const mean = sorted[0] + sum(sorted.map((value) => value - sorted[0])) / sorted.length;
  const std = Math.sqrt(sum(sorted.map((value) => (value - mean) ** 2)) / sorted.length);
  const size = Math.max(...[sorted[0], sorted.at(-1)].map(Math.abs));
  expect([column.count, column.min + 0, column.max + 0]).toEqual([
    sorted.length,
    sorted[0] + 0,
    sorted.at(-1) + 0,
  ]);
  expect([values[column.minAt.cell], values[column.maxAt.cell]]).toEqual([column.min, column.max]);
  expect([column.mean, column.sum / sorted.length]).toBeNear([mean, mean], 1e-12 * size);
  expect(column.std).toBeNear(std, 1e-6 * std + 1e-14 * size);
  expect([...column.percentiles.map(({ value }) => value), column.median]).toBeNear(
    [1, 25, 99.9, 50].map((percent) => percentile(sorted, percent)),
    1e-15 * size,
  );
}

test("the statistics of any values are those of the sorted list", async () => {
  const value = fc.oneof(
    fc.double({ min: -1e25, max: 1e25 }).map((each) => (Math.abs(each) < 1e-99 ? 0 : each)),
    fc.constantFrom(0, -0, 1, NaN, Infinity),
    fc.nat(5),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(value, { minLength: 47, maxLength: 47 }), (values) =>
      expectPlainStats(Float64Array.of(...values, 2), healpix({ nside: 2 })),
    ),
    { numRuns: 40 },
  );
});

test.each([
  ["that differ only in late digits", (next) => 2.725 + 1e-9 * next()],
  ["that are nearly all equal", (next) => (next() < 0.995 ? 1 : 1 + 1e-3 * next())],
])("more values %s than are sorted have exact percentiles", (_, make) => {
  const [grid, next] = [healpix({ nside: 160 }), random(4)];
  return expectPlainStats(
    new Float64Array(grid.size).map(() => make(next)),
    grid,
  );
});

test("cells count by their areas", async () => {
  const grid = cylindrical({ rings: 60 });
  const [latitude] = (await stats(mapOf(grid, ([, lat]) => Math.abs(lat)))).columns;
  expect([latitude.mean, latitude.median]).toBeNear([90 - 180 / Math.PI, 30], 0.03);
  expect([latitude.areaDeg2, latitude.integral]).toBeNear(
    [4 * Math.PI * SQUARE_DEGREES, 4 * Math.PI * latitude.mean],
    1e-8,
  );
});

test.each(["ring", "nested"])(
  "a region counts the cells whose centers are in it, in %s order",
  async (ordering) => {
    const grid = healpix({ nside: 16, ordering });
    const cells = range(grid.size).filter((cell) => arc(grid.center(cell), [350, 60]) < 35);
    const map = mapOf(grid, (_, cell) => cell);
    for (const within of [
      disc(350, 60, 35),
      "disc:350,60,35",
      mapOf(grid, (point) => Number(arc(point, [350, 60]) < 35)),
    ])
      expect((await stats(map, { within })).columns[0]).toMatchObject({
        count: cells.length,
        sum: sum(cells),
        max: cells.at(-1),
      });
    const empty = await stats(map, { within: "disc:1,1,0.001" });
    expect([empty.columns[0].count, empty.columns[0].median, empty.warningDetails[0].code]).toEqual([
      0,
      NaN,
      "incomplete",
    ]);
  },
);

test("the correlation matches orderings, and passes over blanks", async () => {
  const [ring, nested] = ["ring", "nested"].map((ordering) => healpix({ nside: 16, ordering }));
  const sine = (angle) => Math.sin((angle * Math.PI) / 180);
  const a = mapOf(ring, ([, lat]) => 1e6 + sine(lat));
  const b = mapOf(nested, ([lon, lat]) => sine(lat) + sine(90 - lat) * sine(lon));
  expect((await stats(a, { versus: b })).columns[0].correlation).toBeNear(Math.SQRT1_2, 1e-3);
  const part = await toMap(
    mapOf(nested, ([, lat]) => -3 * sine(lat)),
    { within: "disc:0,0,40" },
  );
  expect((await stats(a, { versus: part })).columns[0].correlation).toBeNear(-1, 1e-9);
  await expect(stats(a, { versus: mapOf(healpix({ nside: 8 }), () => 1) })).rejects.toThrow(
    /toMap\(\) and nside: 16/,
  );
});

describe("a probability map", () => {
  // Fisher's distribution has 1 − exp(−κ (1 − cos r)) within r, so the area for a share p is −2π ln(1 − p) / κ.
  const [KAPPA, PEAK] = [40, [100, -30]];
  const within = (point) => 1 - Math.exp(-KAPPA * (1 - Math.cos((arc(point, PEAK) * Math.PI) / 180)));
  const density = (point) => (KAPPA / (2 * Math.PI)) * (1 - within(point));
  const areaFor = (percent) => (-2 * Math.PI * Math.log(1 - percent / 100) * SQUARE_DEGREES) / KAPPA;
  const perCell = (grid) => mapOf(grid, (point, cell) => density(point) * grid.area(cell), { name: "PROB" });
  const FORMS = {
    RING: () => perCell(healpix({ nside: 64 })),
    "a density": () => mapOf(healpix({ nside: 64, ordering: "nested" }), density, { name: "PROBDENSITY" }),
    "unequal cells": () => perCell(cylindrical({ rings: 150 })),
    partial: () => toMap(FORMS.RING(), { within: `disc:${PEAK},45` }),
    "multi-order": async () =>
      openMap(await toFits(await toMap(await FORMS.partial(), { multiOrder: true }))),
  };

  test.each(Object.keys(FORMS))("as %s has the areas, regions and levels of its formula", async (form) => {
    const map = await FORMS[form]();
    const { credible, probability, warnings } = await stats(map, { within: `disc:${PEAK},10` });
    expect(credible.map(({ percent, areaDeg2 }) => areaDeg2 / areaFor(percent))).toBeNear([1, 1], 2e-3);
    expect([probability, warnings.length]).toBeNear([within([100, -20]), 0], 0.01);
    const region = await toMoc(map, { credible: 90 });
    expect((region.area * SQUARE_DEGREES) / areaFor(90)).toBeNear(1, 0.01);
    const points = [
      [100, -25],
      [115, -20],
      [280, 30],
      [NaN, 0],
    ];
    const levels = await credibleLevels(map, ...zip(...points));
    expect(levels).toBeNear(points.map(within), 0.03);
    expect((await convertPoints(map, points.slice(0, 3), { credible: true })).columns.at(-1).values).toEqual(
      levels.slice(0, 3),
    );
  });

  test("at order 18 is answered from its own cells", async () => {
    const first = 5n * 4n ** 18n + 4096n;
    const uniq = [toUniq(0, 0), ...range(4).map((i) => toUniq(18, first + BigInt(i)))];
    const small = Math.PI / 3 / 4 ** 18;
    const values = [0.1 / (Math.PI / 3), ...[0.1, 0.4, 0.25, 0.15].map((share) => share / small)];
    const map = await openMap(
      await toFits(await createMultiOrderMap({ uniq, values, name: "PROBDENSITY", frame: "icrs" })),
    );
    expect([[...map.uniqCells()], [...map.uniqValues()]]).toEqual([uniq, values]);
    const { credible } = await stats(map, { credible: [40, 50, 85] });
    expect(credible.map(({ areaDeg2 }) => areaDeg2 / SQUARE_DEGREES / small)).toBeNear([1, 1.4, 3.5], 1e-9);
    expect([...(await toMoc(map, { credible: 60 })).uniq()]).toEqual([uniq[2], uniq[3]]);
    expect((await stats(map, { within: Moc.fromUniq([uniq[2], toUniq(1, 0)]) })).probability).toBeNear(
      0.425,
      1e-12,
    );
  });

  test("is told if it does not add up to 1, or is negative", async () => {
    const grid = healpix({ nside: 2 });
    expect((await stats(mapOf(grid, () => 1, { name: "PROB" }))).warnings[0]).toMatch(/adds up to 48, not 1/);
    await expect(
      stats(
        mapOf(grid, ([, lat]) => lat),
        { credible: [90] },
      ),
    ).rejects.toThrow(/is not a probability/);
  });
});

test.each(["intensity", "amount", "variance", "flags"])(
  "%s survives being joined into larger cells",
  async (kind) => {
    const grid = healpix({ nside: 8 });
    const values = indices(grid.size, Int32Array).map((cell) =>
      grid.center(cell)[1] > 20 ? 4 : 1 + (cell % 2),
    );
    const map = await openMap(
      await toFits(await toMap(createMap({ grid, values, kind }), { multiOrder: true })),
    );
    expect(map.uniqCells().length).toBeLessThan(0.8 * grid.size);
    expect(await (await regrid(map, { grid })).values()).toBeNear(values, 1e-12);
  },
);

test.each([healpix({ nside: 16 }), healpix({ nside: 16, ordering: "nested" }), healpix({ nside: 11 })])(
  "a threshold gives the cells that pass it %#",
  async (grid) => {
    const next = random(2);
    const map = mapOf(grid, ([, lat]) => lat + 20 * next());
    const values = await map.values();
    const moc = await toMoc(map, { above: -20, below: 50 });
    expect([...cellsIn(grid, moc)]).toEqual(
      range(grid.size).filter((cell) => values[cell] > -20 && values[cell] < 50),
    );
  },
);

test("a MOC's statistics are its area", async () => {
  const moc = Moc.fromPoints(...spherePoints(30), 20);
  expect((await stats(moc.toFits())).columns[0].integral / moc.area).toBeNear(1, 1e-12);
});
