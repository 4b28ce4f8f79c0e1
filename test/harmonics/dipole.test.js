import { createMap, healpix, toFits } from "fits-hpx";
import { fitDipole, removeDipole, removeMonopole } from "fits-hpx/harmonics";
import { openMap, toImage, toMap } from "fits-hpx/node";
import { disc, strip } from "fits-hpx/regions";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { GRID_NAMES, gridNamed, valuesOn } from "../support/features.js";
import { random, sum, toVector } from "../support/sphere.js";

const sky = (x, y, z) => 5 + 2 * x - y + 2 * z;
const grid = healpix({ nside: 16 });
const mapOf = (field, on = grid) =>
  createMap({ grid: on, values: valuesOn(on, field), frame: "galactic", unit: "K" });
const largest = (values) => Math.max(...values.filter((value) => !Number.isNaN(value)).map(Math.abs));
const termsOf = ({ monopole, vector }) => [monopole, ...vector];

test.each(GRID_NAMES)("on %s, what is left has no part along 1, x, y or z, by area", async (name) => {
  const [on, next] = [await gridNamed(name), random(1)];
  const map = mapOf((x, y, z) => (y > 0.5 ? NaN : sky(x, y, z) + next() + z * z), on);
  const left = await (await removeDipole(map)).values();
  const moments = [0, 1, 2, 3].map((k) =>
    sum(valuesOn(on, (x, y, z, cell) => (left[cell] || 0) * on.area(cell) * [1, x, y, z][k])),
  );
  expect(moments).toBeNear([0, 0, 0, 0], 1e-12);
  expect(left.map(Number.isNaN)).toEqual((await map.values()).map(Number.isNaN));
  expect(termsOf(await fitDipole(mapOf(sky, on)))).toBeNear([5, 2, -1, 2], 1e-12);
});

test("the amplitude and direction are the vector's", async () => {
  const { amplitude, lon, lat } = await fitDipole(mapOf(sky));
  expect([amplitude, ...toVector([lon, lat])]).toBeNear([3, 2 / 3, -1 / 3, 2 / 3], 1e-12);
});

test.each([{ cut: 20 }, { within: strip(20, 90) }])(
  "the fit can leave a band out, but the removal does not",
  async (options) => {
    const band = (_x, _y, z) => (Math.abs(z) < 0.3 ? 100 : 0);
    const left = await removeDipole(
      mapOf((...n) => sky(...n) + band(...n)),
      options,
    );
    expect(await left.values()).toBeNear(valuesOn(grid, band), 1e-11);
  },
);

test("a partial map stays partial, and a multi-order one keeps its cells", async () => {
  const partial = await removeDipole(await toMap(mapOf(sky), { within: disc(10, 20, 40) }));
  expect(partial.listedCells().length).toBeLessThan(grid.size / 4);
  expect(largest(await partial.listedValues())).toBeLessThan(1e-12);
  // Two facets of twelve are 1, and each is joined into one cell.
  const nested = healpix({ nside: 4, ordering: "nested" });
  const joined = await toMap(
    mapOf((_x, _y, _z, cell) => (cell < 32 ? 1 : cell % 2 ? 0.5 : -0.5), nested),
    { multiOrder: true },
  );
  const level = await removeMonopole(joined);
  expect(level.uniqCells()).toEqual(joined.uniqCells());
  expect(level.uniqValues()).toBeNear(
    joined.uniqValues().map((value) => value - 1 / 6),
    1e-14,
  );
});

test("integers become floats, and infinities are kept but not fitted", async () => {
  const small = healpix({ nside: 1 });
  const whole = await removeMonopole(createMap({ grid: small, values: new Int16Array(12).fill(1, 9) }));
  expect(await whole.values()).toBeNear(new Float64Array(12).fill(-0.25).fill(0.75, 9), 0);
  const left = await removeDipole(mapOf((x, y, z, cell) => (cell === 0 ? Infinity : sky(x, y, z))));
  expect(await left.values()).toBeNear(new Float64Array(grid.size).fill(Infinity, 0, 1), 1e-12);
  expect(left.warnings).toEqual(["VALUE: 1 infinite value is left out of the fit"]);
});

test("too little of the sphere is refused, or warned of", async () => {
  const fine = healpix({ nside: 256 });
  const ones = createMap({ grid: fine, values: new Float32Array(fine.size).fill(1) });
  await expect(fitDipole(ones, { within: disc(10, 20, 0.6) })).rejects.toThrow(/too small a patch/);
  await expect(fitDipole(mapOf(sky), { within: strip(29.9, 30.1) })).rejects.toThrow(/along one circle/);
  await expect(removeMonopole(mapOf(() => NaN))).rejects.toThrow(/has no value/);
  await expect(fitDipole(ones, { cut: 91 })).rejects.toThrow(/cut in latitude/);
  expect((await removeDipole(ones, { within: disc(10, 20, 5) })).warnings[0]).toMatch(
    /so little of the sphere/,
  );
});

test("only intensities lose it", async () => {
  const values = valuesOn(grid, sky);
  const names = ["I_STOKES", "Q_STOKES", "U_STOKES", "HITS", "II_COV", "TMASK", "I_ERR"];
  const map = createMap({ grid, columns: names.map((name) => ({ name, values })) });
  const left = await toMap(map, { remove: "dipole" });
  expect(largest(await left.values(0))).toBeLessThan(1e-12);
  for (const name of names.slice(1)) {
    expect(await left.values(name)).toEqual(values);
    expect(left.notes.at(-1)).toContain(name);
  }
  await expect(toMap(map, { remove: "dipole", column: "HITS" })).rejects.toThrow(/not from HITS/);
  expect(largest(await (await removeDipole(map, { column: "Q_STOKES" })).values(1))).toBeLessThan(1e-12);
});

test.each([
  { nside: 4 },
  { frame: "icrs" },
  { smooth: 10 },
  { grid: "htm" },
  { ellipsoid: "WGS84", frame: undefined },
  { within: "disc:0,0,40" },
  { frame: "icrs", within: "disc:0,0,5", fitCut: 10 },
])("nothing is left of a dipole with %j", async (options) => {
  const map = createMap({
    grid,
    values: valuesOn(grid, sky),
    frame: options.ellipsoid ? undefined : "galactic",
  });
  expect(largest(await (await toMap(map, { ...options, remove: "dipole" })).values())).toBeNear(0, 1e-11);
});

test("a cut is galactic if the result is", async () => {
  const milkyWay = await toMap(
    mapOf((_x, _y, z) => (Math.abs(z) < 0.1 ? 100 : 1)),
    { frame: "icrs" },
  );
  const left = await toMap(milkyWay, { frame: "galactic", remove: "monopole", fitCut: 20 });
  expect(await left.valueAt(0, 90)).toBeNear(0, 1e-12);
});

test("an image loses its dipole too", async () => {
  expect(largest(await (await toMap(await toImage(mapOf(sky)), { remove: "dipole" })).values())).toBeNear(
    0,
    1e-12,
  );
});

test("the command says what it removed, and records it", async () => {
  const { hpx, path, refuses } = workspace({ "in.fits": await toFits(mapOf(sky)) });
  const words = "VALUE: removed a monopole of 5 K and a dipole of 3 K toward 333.4349, 41.8103 (galactic)";
  expect(hpx("map in.fits out.fits --remove dipole").stderr).toBe(`hpx: ${words}\n`);
  const out = await openMap(path("out.fits"));
  expect(out.header.cards.map(({ comment }) => comment).join(" ")).toContain("a dipole of 3 K");
  expect(largest(await out.values())).toBeLessThan(1e-12);
  out.close();
  refuses("map in.fits no.fits --remove dipole --fit-within disc:0,0,2.5", 1, /too small a patch/);
});

test("the fit can be aborted", async () => {
  await expect(fitDipole(mapOf(sky), { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});
