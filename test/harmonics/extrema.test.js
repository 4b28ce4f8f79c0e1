import { createMap, healpix, toFits } from "fits-hpx";
import { findExtrema } from "fits-hpx/harmonics";
import { toMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { GRID_NAMES, gridNamed } from "../support/features.js";
import { random, range, zip } from "../support/sphere.js";

/** Few levels, so that there are ties; and some blanks. */
function rough(grid) {
  const next = random(3);
  return new Float64Array(grid.size).map(() => (next() < 0.05 ? NaN : Math.round(40 * next()) - 20));
}

/** The definition, cell by cell. */
function expected(grid, values, sign, borders) {
  const beats = (cell) => (other) =>
    Number.isNaN(values[other]) ? borders : sign * (values[cell] - values[other]) > 0;
  return range(grid.size)
    .filter((cell) => !Number.isNaN(values[cell]) && grid.neighbors(cell).every(beats(cell)))
    .sort((a, b) => sign * (values[b] - values[a]));
}

async function expectDefinition(map, values) {
  for (const borders of [true, false]) {
    const { maxima, minima } = await findExtrema(map, { borders });
    expect([...maxima.cells]).toEqual(expected(map.grid, values, 1, borders));
    expect([...minima.cells]).toEqual(expected(map.grid, values, -1, borders));
    expect(maxima.values).toEqual(maxima.cells.map((cell) => values[cell]));
    expect(zip(maxima.lons, maxima.lats)).toBeAt(
      Array.from(maxima.cells, (cell) => map.grid.center(cell)),
      1e-12,
    );
  }
}

test.each(GRID_NAMES)("on %s, extrema beat all their neighbors, and come in order", async (name) => {
  const grid = await gridNamed(name);
  await expectDefinition(createMap({ grid, values: rough(grid) }), rough(grid));
});

test.each([{ nside: 32, ordering: "nested" }, { nside: 21 }])(
  "a partial map of %j has those of the full one with blanks",
  async (options) => {
    const grid = healpix(options);
    await expectDefinition(
      await toMap(createMap({ grid, values: rough(grid) }), { partial: true }),
      rough(grid),
    );
  },
);

test("count keeps the most extreme, even of values that differ in their last bits", async () => {
  const grid = healpix({ nside: 16 });
  const values = rough(grid).map((value) => 1 + value * 2 ** -52);
  const { maxima } = await findExtrema(createMap({ grid, values }), { count: 7 });
  const all = expected(grid, values, 1, true);
  expect([maxima.total, ...maxima.cells]).toEqual([all.length, ...all.slice(0, 7)]);
});

test("a flat top counts once if plateaus do, and a shelf or an infinity never", async () => {
  const grid = healpix({ nside: 16 });
  const values = new Float64Array(grid.size)
    .fill(2, 0, 4)
    .fill(1, 1500, 1503)
    .fill(3, 1503, 1504)
    .fill(-1, 2000, 2002);
  values[700] = Infinity;
  const map = createMap({ grid, values });
  const cellsOf = async (options) =>
    Object.values(await findExtrema(map, options)).map(({ cells }) => [...cells]);
  expect(await cellsOf({})).toEqual([[1503], []]);
  expect(await cellsOf({ plateaus: true })).toEqual([[1503, 0], [2000]]);
});

test("cells of many sizes are compared with all that touch them", async () => {
  const [grid, next] = [healpix({ nside: 8, ordering: "nested" }), random(8)];
  const values = new Float64Array(grid.size);
  for (let cell = 0, size = 1; cell < grid.size; cell += size) {
    size = [16, 4, 1].find((each) => cell % each === 0 && (each === 1 || next() < 0.5));
    values.fill(next(), cell, cell + size);
  }
  const isTop = (value) =>
    range(grid.size).every(
      (cell) => values[cell] !== value || grid.neighbors(cell).every((other) => values[other] <= value),
    );
  const { maxima } = await findExtrema(await toMap(createMap({ grid, values }), { multiOrder: true }));
  expect([...maxima.values]).toEqual([...new Set(values)].filter(isTop).sort((a, b) => b - a));
  expect(grid.pixelAtMany(maxima.lons, maxima.lats).map((cell) => values[cell])).toEqual(maxima.values);
});

test("the command lists them, and prints a catalogue that it reads again", async () => {
  const grid = healpix({ nside: 8 });
  const values = new Float64Array(grid.size);
  [values[100], values[300], values[600]] = [2, 5, -3];
  const { hpx, write, refuses } = workspace({
    "in.fits": await toFits(createMap({ grid, values, frame: "galactic", unit: "K" })),
  });
  expect(hpx("stats in.fits --extrema 1").stdout).toMatch(
    /maxima +2\n +1 +5 at .*\(cell 300\)\n +minima +1\n +1 +-3 at .*\(cell 600\)\n$/,
  );
  write("peaks.csv", hpx("stats in.fits --extrema --csv").stdout);
  hpx("map peaks.csv back.fits --nside 8 --bin sum");
  const { frame, columns } = JSON.parse(hpx("stats back.fits --extrema --json").stdout);
  expect([frame, columns[0].unit, columns[0].sum, columns[0].maxAt.cell]).toEqual(["galactic", "K", 4, 300]);
  refuses("stats in.fits --csv", 2, /needs --extrema/);
});

test("the search can be aborted, and has a limit", async () => {
  const grid = healpix({ nside: 4 });
  const map = createMap({ grid, values: rough(grid) });
  await expect(findExtrema(map, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  await expect(findExtrema(await toMap(map, { nside: 8192 }))).rejects.toThrow(/at most 268435456 cells/);
});
