import fc from "fast-check";
import {
  calc,
  createMap,
  createMultiOrderMap,
  HpxError,
  healpix,
  openMap,
  regrid,
  toFits,
  toMap,
} from "fits-hpx";
import { htm } from "fits-hpx/grids";
import { toUniq } from "fits-hpx/regions";
import { expect, test } from "vitest";
import { indices } from "../support/fits.js";
import { arc, range } from "../support/sphere.js";

const grid = healpix({ nside: 1 });
const A = [-2.5, -1, 0, 0.5, 1, 2, 3, 4, 9, 1e3, 7, NaN];
const FLAGS = [0, 1, 2, 3, 4, 5, 6, 7, 2 ** 40 + 1, 2 ** 32, 255, -2];
const a = createMap({ grid, values: Float64Array.from(A), name: "T", unit: "K", frame: "icrs" });
const f = createMap({ grid, values: BigInt64Array.from(FLAGS, BigInt), name: "FLAGS", frame: "icrs" });
const saved = async (...given) => openMap(await toFits(await calc(...given)));
const truth = (value, test) => (Number.isNaN(value) ? NaN : Number(test));

test.each([
  ["(a - 1) / 2 + 3 * a", (x) => (x - 1) / 2 + 3 * x],
  ["-a ** 2", (x) => -(x * x)],
  ["(-a) ** 2 + 2 ** -1", (x) => x * x + 0.5],
  ["2 ** 3 ** 2 + a ** 0", (x) => 513 + 0 * x],
  ["a % 2", (x) => x - 2 * Math.floor(x / 2)],
  ["a >= 1 && a != 3 || a < -2", (x) => truth(x, (x >= 1 && x !== 3) || x < -2)],
  ["~(a > 0) | (a == 9)", (x) => truth(x, x <= 0 || x === 9)],
  ["a > 2 ? blank : a", (x) => (x > 2 ? NaN : x)],
  ["where(isblank(a), -7, a) + fill(a, 0)", (x) => (Number.isNaN(x) ? -7 : 2 * x)],
  ["clip(a, 0, 3) + max(a, 1)", (x) => Math.min(Math.max(x, 0), 3) + Math.max(x, 1)],
  ["sqrt(a) + log10(abs(T) + 1)", (x) => Math.sqrt(x) + Math.log10(Math.abs(x) + 1)],
  ["round(a)", (x) => (x === -2.5 ? -2 : x === 0.5 ? 0 : x)],
  ["hypot(a, inf) == inf", (x) => truth(x, true)],
  ["sind(a) - sin(radians(a[1])) + arctan(a.t)", Math.atan],
])("%s", async (expression, expected) => {
  expect(await (await saved(expression, { a })).values()).toBeNear(A.map(expected), 1e-12);
});

test.each([
  ["f & 0x100000005", (bits) => bits & 0x100000005n],
  ["(f | 0b10) ^ 1", (bits) => (bits | 2n) ^ 1n],
  ["~f >> 1", (bits) => ~bits >> 1n],
  ["f << 9", (bits) => bits << 9n],
])("%s keeps every bit", async (expression, expected) => {
  const map = await saved(expression, { f });
  expect([[...(await map.storedValues())], map.columns[0].kind]).toEqual([
    FLAGS.map(BigInt).map(expected),
    "flags",
  ]);
});

test.each([
  ["(a - a) / 2", { name: "T", unit: "K", kind: "intensity" }],
  ["a * (f > 0)", { name: "T", unit: "K" }],
  ["a * a", { name: "VALUE", unit: undefined }],
  ["a > 0", { unit: undefined, kind: "fraction", type: "float32" }],
  ["p * (lat > 0)", { name: "PROB", kind: "amount", type: "float32" }],
  ["p / area", { name: "VALUE", kind: "intensity" }],
  ["where(a > 0, f, 0)", { name: "FLAGS", kind: "flags", type: "int64" }],
])("%s is labeled as it should be", async (expression, column) => {
  const p = createMap({ grid, values: indices(12), name: "PROB", frame: "icrs" });
  expect((await saved(expression, { a, f, p })).columns).toMatchObject([column]);
});

test.each([healpix({ nside: 20 }), htm({ depth: 2 })])(
  "a pattern is made of the cells' positions %#",
  async (own) => {
    const map = await saved("cell + lon * lat + z + area + separation(10, -20)", {}, { grid: own });
    const expected = range(own.size).map((cell) => {
      const [lon, lat] = own.center(cell);
      return cell + lon * lat + Math.sin((lat * Math.PI) / 180) + own.area(cell) + arc([lon, lat], [10, -20]);
    });
    expect(await map.values()).toBeNear(expected, 1e-9);
  },
);

test("orderings are matched, and a partial map stays partial until its blanks are filled", async () => {
  const ring = createMap({ grid: healpix({ nside: 128 }), values: indices(12 * 128 ** 2), frame: "icrs" });
  const nested = await regrid(ring, { ordering: "nested" });
  expect(new Set(await (await saved("a - b", { a: ring, b: nested })).values())).toEqual(new Set([0]));
  const part = await toMap(nested, { within: "disc:10,20,5" });
  const sum = await saved("a + b", { a: ring, b: part });
  expect(await sum.listedValues()).toEqual(
    ring.grid
      .toRingMany(part.grid.toRingMany(part.listedCells()))
      .sort()
      .map((cell) => 2 * cell),
  );
  const whole = await saved("fill(b, -1)", { b: part });
  expect([whole.listedCells(), await whole.valueAt(100, 0)]).toEqual([undefined, -1]);
});

test("maps of several columns are worked out column by column, in one sign of U", async () => {
  const stokes = (POLCCONV, sign) =>
    createMap({
      grid,
      header: { POLCCONV },
      frame: "icrs",
      columns: ["I", "Q", "U"].map((name, i) => ({
        name,
        values: indices(12).map((cell) => (i === 2 ? sign : 1) * (cell + i)),
      })),
    });
  const map = await saved("(s + t) / 2 * (f >= 0)", { s: stokes("COSMO", 1), t: stokes("IAU", -1), f });
  expect([map.columns.map(({ name }) => name), map.header.get("POLCCONV")]).toEqual([
    ["I", "Q", "U"],
    "COSMO",
  ]);
  expect(await map.values("U")).toBeNear(
    range(12).map((cell) => (cell < 11 ? cell + 2 : 0)),
    0,
  );
  expect(await (await calc("hypot(Q, U)", { s: stokes("IAU", 1) })).values({ count: 1 })).toBeNear(
    [Math.sqrt(5)],
    1e-6,
  );
});

test("multi-order maps meet on the finer cells of each, with amounts shared out", async () => {
  const coarse = await createMultiOrderMap({
    uniq: [toUniq(0, 0), toUniq(0, 1)],
    values: [8, 4],
    name: "COUNTS",
  });
  const fine = await createMultiOrderMap({ uniq: [toUniq(1, 1), toUniq(20, 4n ** 20n)], values: [10, 20] });
  const map = await saved("a * b", { a: coarse, b: fine });
  expect([[...map.uniqCells()], [...map.uniqValues()]]).toEqual([
    [toUniq(1, 1), toUniq(20, 4n ** 20n)],
    [20, 80 / 4 ** 20],
  ]);
});

test("different units and an unstated frame are warned of", async () => {
  const b = createMap({ grid, values: indices(12), unit: "mK" });
  expect((await calc("a - b", { a, b })).warningDetails.map(({ code }) => code)).toEqual([
    "frame-unknown",
    "inputs-differ",
  ]);
});

test.each([
  ["a +", /at its end: expected expression after \+/],
  ["(a", /unclosed \(/],
  ["", /it is empty/],
  ["a and a", /logic is written &&/],
  ["a ^ 2", /a power is written \*\*/],
  ["f & 4 == 0", /needs brackets/],
  ["0 < a < 1", /cannot be chained/],
  ["b + 1", /'b' is not a map/],
  ["a.Q", /no column 'Q'/],
  ["a[0]", /counted from 1/],
  ["constructor(a)", /no function 'constructor'/],
  ["a.constructor('x')()", /bare name/],
  ["sqrt(a, a)", /sqrt takes 1 value, got 2/],
  ["'text'", /only numbers/],
  ["a === a", /no operator ===/],
  ["a & 1", /whole numbers below 2\^53, but one met -2.5/],
  [`${"(".repeat(4900)}a${")".repeat(4900)} +`, /in the expression/],
  ["a+".repeat(6000), /at most 10000 characters/],
])("bad expression %# is refused", async (expression, message) => {
  await expect(saved(expression, { a, f })).rejects.toThrow(message);
});

test.each([
  [
    { grid: healpix({ nside: 2 }), frame: "icrs" },
    /a is healpix nside 1 and b is healpix nside 2; convert the second with toMap\(\) and nside: 1/,
  ],
  [{ grid: htm({ depth: 0 }), frame: "icrs" }, /grid: "healpix:nside=1/],
  [{ grid, frame: "galactic" }, /b is galactic; convert the second with toMap\(\) and frame: "icrs"/],
])("maps that differ are refused, with the mend %#", async (options, message) => {
  const b = createMap({ ...options, values: indices(options.grid.size) });
  await expect(calc("a + b", { a, b })).rejects.toThrow(message);
});

test("any text gives a map or a typed error", async () => {
  const word = fc.constantFrom(
    ..."a f 1 .5 0x ( ) [ ] , . ? : + - * ** / < == & ~ ! ' where min lon __proto__ this null".split(" "),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(word, { maxLength: 7 }), async (words) => {
      const outcome = await calc(words.join(""), { a, f })
        .then((map) => map.values())
        .catch((error) => error);
      expect(outcome instanceof Float64Array || outcome instanceof HpxError, String(outcome)).toBe(true);
    }),
    { numRuns: 1000 },
  );
});
