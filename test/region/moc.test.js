import fc from "fast-check";
import { healpix, healpix64, openMap, toMoc } from "fits-hpx";
import { htm } from "fits-hpx/grids";
import { cellsIn, disc, fromGeoJson, Moc, strip, toUniq } from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { range, spherePoints, zip } from "../support/sphere.js";

const ORDER = 3;
const grid = healpix({ nside: 2 ** ORDER, ordering: "nested" });
const ALL = range(grid.size);
const cellsOf = (moc) => [...cellsIn(grid, moc)];

/** Sets of cells of `ORDER`, made of cells of every order up to it. */
const sets = fc.array(fc.tuple(fc.nat(ORDER), fc.nat(grid.size - 1)), { maxLength: 60 }).map((picks) => {
  const holds = (cell) => picks.some(([up, pick]) => cell >> (2 * (up % 3)) === pick >> (2 * (up % 3)));
  return ALL.filter(holds);
});
const mocOf = (cells) => Moc.fromCells(cells.toReversed(), ORDER);
const POINTS = spherePoints(500, 7);

test("the operations are those of sets", () => {
  fc.assert(
    fc.property(sets, sets, (first, second) => {
      const [a, b, inA, inB] = [mocOf(first), mocOf(second), new Set(first), new Set(second)];
      expect(cellsOf(a.union(b))).toEqual(ALL.filter((cell) => inA.has(cell) || inB.has(cell)));
      expect(cellsOf(a.intersection(b))).toEqual(first.filter((cell) => inB.has(cell)));
      expect(cellsOf(a.difference(b))).toEqual(first.filter((cell) => !inB.has(cell)));
      expect(cellsOf(a.complement())).toEqual(ALL.filter((cell) => !inA.has(cell)));
      expect(a.area).toBeNear(first.length * grid.area(0), 1e-12);
      const touched = new Set(first.map((cell) => cell >> 2));
      expect(cellsOf(a.degrade(ORDER - 1))).toEqual(ALL.filter((cell) => touched.has(cell >> 2)));
      const isWhole = (cell) => range(4).every((child) => inA.has((cell & ~3) + child));
      expect(cellsOf(a.degrade(ORDER - 1, { mode: "inside" }))).toEqual(ALL.filter(isWhole));
    }),
    { numRuns: 40 },
  );
});

test("every form gives the same cells back", async () => {
  await fc.assert(
    fc.asyncProperty(sets, async (cells) => {
      const moc = mocOf(cells);
      const copies = [
        Moc.parse(moc.toAscii()),
        Moc.parse(moc.toJson()),
        Moc.fromRanges(moc.ranges(), ORDER),
        await toMoc(moc.toFits()),
        await toMoc(moc.toFits({ ordering: "range" })),
        await toMoc(new TextEncoder().encode(moc.toAscii())),
      ];
      for (const copy of copies) expect([cellsOf(copy), copy.order]).toEqual([cells, ORDER]);
      expect(cellsOf(Moc.fromUniq(moc.uniq()))).toEqual(cells);
    }),
    { numRuns: 15, examples: [[[]], [ALL]] },
  );
});

test("the standard's example is read, and written as the standard has it", () => {
  const text = "1/1 2 4 2/12-14 21 23 25 8/";
  expect(Moc.parse(text).toAscii()).toBe("1/1-2 4 2/12-14 21 23 25 8/\n");
  expect(JSON.parse(Moc.parse(text).toJson())).toEqual({ 1: [1, 2, 4], 2: [12, 13, 14, 21, 23, 25], 8: [] });
  expect(Moc.parse("#MOCORDER 8\r\n1/1,2,4\r\n2/12-14,21,23,25").equals(Moc.parse(text))).toBe(true);
});

test("cells of order 29 keep every digit", async () => {
  const finest = healpix64({ nside: 2 ** 29, ordering: "nested" });
  const moc = Moc.fromPoints([...POINTS[0], NaN], [...POINTS[1], 0], 29);
  const uniq = BigInt64Array.from(finest.pixelAtMany(...POINTS), (cell) => toUniq(29, cell)).sort();
  for (const copy of [moc, Moc.parse(moc.toJson()), Moc.parse(moc.toAscii()), await toMoc(moc.toFits())])
    expect(copy.uniq()).toEqual(uniq);
  expect(moc.containsMany(...POINTS).every(Boolean)).toBe(true);
  expect(
    moc
      .containsMany(
        POINTS[0].map((lon) => lon + 1e-5),
        POINTS[1],
      )
      .some(Boolean),
  ).toBe(false);
  expect(await (await openMap(moc.toFits())).valueAt(POINTS[0][0], POINTS[1][0])).toBe(1);
});

test("its cells on any grid are those whose centers it contains", () => {
  const moc = Moc.fromRegion(disc(170, 50, 42), 4).difference(Moc.fromRegion(strip(40, 55), 4));
  for (const other of [healpix({ nside: 32 }), healpix({ nside: 21 }), htm({ depth: 3 })]) {
    const sure = (cell) =>
      new Set(
        [1e-7, -1e-7].map((step) =>
          moc.contains(other.center(cell)[0] + step, other.center(cell)[1] + 0.37 * step),
        ),
      ).size === 1;
    const holds = (cell) => moc.contains(...other.center(cell));
    expect([...cellsIn(other, moc)].filter(sure)).toEqual(range(other.size).filter(sure).filter(holds));
  }
  const [ring, nested] = ["ring", "nested"].map((ordering) => healpix({ nside: 4, ordering }));
  for (const mode of ["center", "overlap", "inside"])
    expect(ring.toNestedMany(cellsIn(ring, moc, { mode })).sort()).toEqual(cellsIn(nested, moc, { mode }));
});

describe("the outline", () => {
  const planeArea = (ring) =>
    ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] * y - x * ring[i][1]) / 2, 0);

  test("holds the MOC's cells and no others, in closed rings that wind as RFC 7946 asks", () => {
    fc.assert(
      fc.property(sets, fc.boolean(), (cells, isTurned) => {
        const moc = isTurned ? mocOf(cells).complement() : mocOf(cells);
        const outline = moc.toGeoJson();
        for (const rings of outline.geometry.coordinates) {
          expect(rings.map((ring) => Math.sign(planeArea(ring)))).toEqual(rings.map((_, i) => (i ? -1 : 1)));
          for (const ring of rings) expect(ring.at(-1)).toEqual(ring[0]);
        }
        if (moc.isEmpty) return;
        const region = fromGeoJson(outline);
        expect(ALL.filter((cell) => region.contains(...grid.center(cell)))).toEqual(cellsOf(moc));
      }),
      {
        numRuns: 40,
        examples: [
          [[], true],
          [[0, 63, 127, 191, 384, 447, 767], false],
        ],
      },
    );
  });

  test.each([
    [180, 0],
    [10, 90],
    [180, -41.81],
    [33, 22],
  ])("of a speck at (%d, %d) is where the speck is", (...center) => {
    const region = fromGeoJson(Moc.fromRegion(disc(...center, 1e-3), 20).toGeoJson());
    const near = zip(...spherePoints(8)).map(([lon]) => [
      center[0] + (center[1] === 90 ? lon : lon / 4e5),
      center[1] - 5e-4,
    ]);
    expect(near.map((point) => region.contains(...point))).not.toContain(false);
    expect(region.contains(center[0], center[1] - 2e-3)).toBe(false);
  });
});

test.each([
  [() => Moc.parse("3/1 2 x"), /'x' is no part of a MOC/],
  [() => Moc.parse("3/768"), /cells of order 3 are 0 to 767/],
  [() => Moc.parse("30/1"), /order must be a whole number from 0 to 29/],
  [() => Moc.parse("3/5-2"), /runs backward/],
  [() => Moc.parse('{"3":[1,2'), /cut short/],
  [() => Moc.parse('{"3":[1.5]}'), /no part of a MOC/],
  [() => Moc.parse("t61/1 s3/1"), /only a MOC of the sky/],
  [() => Moc.fromCells([2 ** 60], 29), /below 2\^53, or a bigint/],
  [() => Moc.fromUniq([3]), /no cell/],
  [() => Moc.parse("0/1").union(disc(0, 0, 1)), /Moc.fromRegion makes one/],
  [() => Moc.parse("0/1", { frame: "icrs" }).union(Moc.parse("0/1", { frame: "galactic" })), /converts one/],
])("%s is refused", (call, message) => expect(call).toThrow(message));
