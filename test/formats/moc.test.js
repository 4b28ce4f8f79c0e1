// MOCs that break the rules of the IVOA standard in ways that leave their meaning plain.
import { openMap, regrid, toImage } from "fits-hpx";
import { expect, test } from "vitest";
import { mapFile } from "../support/fits.js";
import { random, range } from "../support/sphere.js";

const CARDS = { NSIDE: undefined, COORDSYS: "C" };
const uniq = (order, index) => 4 * 4 ** order + index;
const nuniq = (numbers, cards, ...columns) =>
  mapFile([{ name: "UNIQ", values: Int32Array.from(numbers) }, ...columns], {
    ...CARDS,
    ORDERING: "NUNIQ",
    ...cards,
  });
/** From ends at order 2. */
const ranges = (ends, ...columns) =>
  mapFile([{ name: "RANGE", values: BigInt64Array.from(ends, (end) => BigInt(end) << 54n) }, ...columns], {
    ...CARDS,
    ORDERING: "RANGE",
  });

async function coveredAtOrder2(map) {
  const values = await (await regrid(map, { nside: 4 })).values();
  return range(192).filter((cell) => values[cell] === 1);
}

test.each([
  ["sorted by UNIQ", nuniq([uniq(1, 1), uniq(2, 0), uniq(2, 9)]), []],
  ["sorted by place", nuniq([uniq(2, 0), uniq(1, 1), uniq(2, 9)]), []],
  ["unsorted", nuniq([uniq(2, 9), uniq(1, 1), uniq(2, 0)]), [/out of order/]],
  ["repeated", nuniq([uniq(1, 1), uniq(2, 0), uniq(2, 0), uniq(2, 9)]), [/overlaps itself in 1 /]],
  ["with children", nuniq([uniq(1, 1), uniq(2, 0), uniq(2, 4), uniq(2, 9), uniq(5, 300)]), [/itself in 2 /]],
  ["padded", nuniq([uniq(1, 1), uniq(2, 0), uniq(2, 9), 0, 0]), [/^2 entries .* padding/]],
  ["padded with blanks", nuniq([uniq(1, 1), uniq(2, 0), uniq(2, 9), -1], { TNULL1: -1 }), [/^1 entry/]],
  ["of clean ranges", ranges([0, 1, 4, 6, 6, 8, 9, 10]), []],
  ["of unsorted ranges", ranges([4, 8, 0, 1, 9, 10]), [/out of order/]],
  ["of ranges that overlap", ranges([0, 1, 4, 7, 5, 6, 6, 8, 9, 10]), [/itself in 2 /]],
  ["of padded ranges", ranges([0, 1, 4, 8, 9, 10, 0, 0, 0]), [/padding/]],
  ["with other columns", ranges([0, 1, 4, 8, 9, 10], { name: "ID", values: new Int16Array(6) }), [/out ID/]],
])("a MOC %s covers its cells, and says what was repaired", async (_, file, warnings) => {
  const map = await openMap(file);
  expect(await coveredAtOrder2(map)).toEqual([0, 4, 5, 6, 7, 9]);
  expect(map.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
});

test("any list of cells or ranges covers their union", async () => {
  const next = random(15);
  const below = (count) => Math.floor(next() * count);
  for (let trial = 0; trial < 20; trial++) {
    const cells = range(below(40)).map(() => [below(3), next()]);
    const spans = cells.map(([order, place]) => {
      const [index, size] = [Math.floor(place * 12 * 4 ** order), 4 ** (2 - order)];
      return { number: uniq(order, index), ends: [index * size, (index + 1) * size] };
    });
    const wanted = range(192).filter((cell) => spans.some(({ ends }) => cell >= ends[0] && cell < ends[1]));
    for (const file of [nuniq(spans.map(({ number }) => number)), ranges(spans.flatMap(({ ends }) => ends))])
      expect(await coveredAtOrder2(await openMap(file))).toEqual(wanted);
  }
});

test("a padded map with values keeps each value in its cell", async () => {
  const map = await openMap(
    nuniq([uniq(0, 2), 0, uniq(0, 0)], {}, { name: "T", values: Float32Array.of(5, 6, 7) }),
  );
  expect([[...(await map.values({ count: 3 }))], map.warningDetails[0].facts]).toEqual([
    [7, NaN, 5],
    { padding: 1 },
  ]);
});

test.each([
  [[0, 1, 4], /last range has no end/],
  [[0, 1, 8, 4], /row 3 does not start a range/],
  [[0, 193], /row 1 does not start a range/],
])("the ranges %j are refused", async (ends, cause) => {
  await expect(openMap(ranges(ends))).rejects.toThrow(cause);
});

test("a figure of a MOC that is a speck on the sky shows it whole and large", async () => {
  // Two cells of order 10 that lie about a quarter of a degree apart.
  const image = await toImage(nuniq([uniq(10, 4 ** 10 * 4.75), uniq(10, 4 ** 10 * 4.75 + 15)]), {
    figure: true,
    size: [50, 50],
  });
  const inside = (await image.values()).filter((value) => value === 1).length;
  const pixelArea = (image.header.get("CDELT2") * (Math.PI / 180)) ** 2;
  expect(inside).toBeGreaterThan(20);
  expect((inside * pixelArea) / ((2 * 4 * Math.PI) / (12 * 4 ** 10))).toBeNear(1, 0.15);
});
